# What the two Makefiles share. Each first sets HOST, and then has rules for all and install.

ROOT := ../..
RELEASE_LIBRARY := $(ROOT)/target/release/libovpack_c.a
VOICE := $(ROOT)/built_voices/quake.ovpack

# These may be given to make.
OVPACK_LIBRARY ?= $(RELEASE_LIBRARY)
OVPACK_INCLUDE ?= $(ROOT)/crates/capi/include
BUILD ?= $(ROOT)/target/$(HOST)
CFLAGS ?= -O2
CXXFLAGS ?= -O2

SYSTEM := $(shell uname -s)
COMMON := $(ROOT)/hosts/common
COMMON_OBJECTS := $(addprefix $(BUILD)/,loader.o message.o performer.o)
HEADERS := $(wildcard $(COMMON)/*.h) $(OVPACK_INCLUDE)/ovpack.h
COMPILE := -Wall -Wextra -fPIC -fvisibility=hidden -I$(COMMON) -I$(OVPACK_INCLUDE) $(CPPFLAGS)

ifeq ($(SYSTEM),Darwin)
LINK := -bundle -undefined dynamic_lookup -Wl,-dead_strip
LIBRARIES := -liconv
else
LINK := -shared -Wl,--gc-sections,--exclude-libs,ALL,--strip-debug
LIBRARIES := -lm -lpthread -ldl
endif

.DEFAULT_GOAL := all
.PHONY: all install install-data always

$(BUILD):
	mkdir -p $@

$(BUILD)/%.o: $(COMMON)/%.c $(HEADERS) | $(BUILD)
	$(CC) -std=c11 $(COMPILE) $(CFLAGS) -c $< -o $@

# Cargo knows whether it is up to date.
$(RELEASE_LIBRARY): always
	cd $(ROOT) && cargo build --release -p ovpack-capi

$(VOICE):
	cd $(ROOT) && cargo xtask build-voice quake

# What the help sings with, and the notices. install(1) makes a new file, so a host that has the
# old one mapped plays on.
install-data: $(VOICE)
	install -d "$(DESTINATION)"
	install -m 644 $(VOICE) $(ROOT)/raw_recordings/quake/demo.json $(ROOT)/NOTICE.md \
		$(ROOT)/LICENSE-* $(ROOT)/crates/score/data/*-LICENSE "$(DESTINATION)"
