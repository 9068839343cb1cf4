# Builds [ovpack~]. See docs/pure-data.md.

HOST := pure-data
include ../common/common.mk

ifeq ($(SYSTEM),Darwin)
PD_INCLUDE ?= $(lastword $(sort $(wildcard /Applications/Pd*.app/Contents/Resources/src)))
EXTERNALS ?= $(HOME)/Library/Pd
EXTERNAL := $(BUILD)/ovpack~.pd_darwin
else
PD_INCLUDE ?= /usr/include/pd
EXTERNALS ?= $(HOME)/.local/lib/pd/extra
EXTERNAL := $(BUILD)/ovpack~.pd_linux
endif
DESTINATION := $(EXTERNALS)/ovpack~

all: $(EXTERNAL)

$(BUILD)/external.o: external.c $(HEADERS) | $(BUILD)
	$(CC) -std=c11 $(COMPILE) -isystem "$(PD_INCLUDE)" $(CFLAGS) -c $< -o $@

$(EXTERNAL): $(BUILD)/external.o $(COMMON_OBJECTS) $(OVPACK_LIBRARY)
	$(CC) $(LINK) $(LDFLAGS) $^ $(LIBRARIES) -o $@

install: $(EXTERNAL) install-data
	install -m 644 $(EXTERNAL) ovpack~-help.pd "$(DESTINATION)"
