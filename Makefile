# Each folder's rules.mk describes what is built from it.

VERSION := 1.1.0

BUILD         ?= build
OPTIMIZATIONS ?= -O3 -g
PKG_CONFIG    ?= pkg-config

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wdouble-promotion -Wvla -Wundef \
            -Wstrict-prototypes -Wmissing-prototypes -Wcast-qual -Wformat=2

QUELL_CPPFLAGS := -I. -D_XOPEN_SOURCE=700 -DQUELL_VERSION='"$(VERSION)"'
QUELL_CFLAGS   := -std=c11 -fPIC -fvisibility=hidden -fno-math-errno $(OPTIMIZATIONS)

# $(call packages,--libs,lilv-0 sndfile) asks pkg-config; $(call objects,a.c) names a.c's object.
packages = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) $(1) $(2)))
objects  = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

# A target sets OWN_CFLAGS for what it alone needs.
COMPILE = $(CC) $(QUELL_CPPFLAGS) $(CPPFLAGS) $(QUELL_CFLAGS) $(WARNINGS) $(OWN_CFLAGS) $(CFLAGS) -MMD -MP
LINK    = $(CC) $(QUELL_CFLAGS) $(CFLAGS) $(LDFLAGS)

# For a target that installs packages, and so builds in a second make, which sees them.
SUBMAKE_FLAGS = --silent --output-sync $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

.PHONY: all clean
.DELETE_ON_ERROR:
.SECONDARY:

all:

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -c $< -o $@

# A new VERSION rebuilds what prints or tests it.
$(call objects,$(shell grep -rl --include='*.c' QUELL_VERSION host-test)): Makefile

clean:
	rm -rf $(BUILD)

include dsp/rules.mk
include plugin/rules.mk
include plugin/ui/rules.mk
include plugin/lib/rules.mk
include plugin/pipewire/rules.mk
include ttl/rules.mk
include host-test/host/rules.mk
include host-test/cli/rules.mk
include host-test/tests/rules.mk
include host-test/bench/rules.mk
include host-test/fuzz/rules.mk
include host-test/plots/rules.mk
include host-test/demo/rules.mk
include packaging/debian-packages.mk
include packaging/rules.mk
include .ci/rules.mk
include .ci/builds.mk

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
