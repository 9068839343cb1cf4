# Builds the plug-in for scsynth. See docs/supercollider.md.

HOST := supercollider
include ../common/common.mk

ifeq ($(SYSTEM),Darwin)
SC_INCLUDE ?= $(error give SC_INCLUDE, the folder "include" of SuperCollider's source)
EXTENSIONS ?= $(HOME)/Library/Application Support/SuperCollider/Extensions
PLUGIN := $(BUILD)/Ovpack.scx
else
SC_INCLUDE ?= /usr/include/SuperCollider
EXTENSIONS ?= $(or $(XDG_DATA_HOME),$(HOME)/.local/share)/SuperCollider/Extensions
PLUGIN := $(BUILD)/Ovpack.so
endif
DESTINATION := $(EXTENSIONS)/Ovpack
OBJECTS := $(addprefix $(BUILD)/,commands.o ugens.o)

all: $(PLUGIN)

$(OBJECTS): $(BUILD)/%.o: %.cpp singers.hpp $(HEADERS) | $(BUILD)
	$(CXX) -std=c++17 $(COMPILE) -isystem "$(SC_INCLUDE)/plugin_interface" \
		-isystem "$(SC_INCLUDE)/common" $(CXXFLAGS) -c $< -o $@

$(PLUGIN): $(OBJECTS) $(COMMON_OBJECTS) $(OVPACK_LIBRARY)
	$(CXX) $(LINK) $(LDFLAGS) $^ $(LIBRARIES) -o $@

install: $(PLUGIN) install-data
	install -d "$(DESTINATION)/Classes" "$(DESTINATION)/HelpSource/Classes"
	install -m 644 $(PLUGIN) "$(DESTINATION)"
	install -m 644 Classes/*.sc "$(DESTINATION)/Classes"
	install -m 644 HelpSource/Classes/*.schelp "$(DESTINATION)/HelpSource/Classes"
