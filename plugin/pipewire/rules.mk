# The canceller for PipeWire's echo-cancel module. It holds its own copy of libquell, and is built
# wherever SPA's headers have the interface of PipeWire 0.3.65 or later.

SPA_PLUGIN := $(BUILD)/spa-0.2/aec/libspa-aec-quell.so
SPA_CFLAGS  = $(call packages,--cflags,libspa-0.2)
HAVE_SPA   := $(shell grep -qs set_params \
                  "$$($(PKG_CONFIG) --variable=includedir libspa-0.2)/spa-0.2/spa/interfaces/audio/aec.h" \
                  && echo yes)

# SPA's macros are GNU C.
$(BUILD)/obj/plugin/pipewire/%.o: OWN_CFLAGS = $(SPA_CFLAGS) -std=gnu11 -Wno-pedantic
$(BUILD)/tidy/plugin/pipewire/%.ok: TIDY_FLAGS += $(SPA_CFLAGS) -std=gnu11

$(SPA_PLUGIN): $(call objects,$(wildcard plugin/pipewire/*.c)) $(STATIC_LIBRARY)
	@mkdir -p $(@D)
	$(LINK) -shared $^ -Wl,--exclude-libs,ALL,--gc-sections,-z,now $(LIBRARY_LIBS) -o $@

all: $(if $(HAVE_SPA),$(SPA_PLUGIN))
