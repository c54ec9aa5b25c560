# The offline host, as a static library. What uses it compiles with HOST_CFLAGS, and links
# HOST_LIBRARY, DSP_LIBRARY and HOST_LIBS.

HOST_LIBRARY := $(BUILD)/libquell-host.a
HOST_CFLAGS   = $(call packages,--cflags,lilv-0)
HOST_LIBS     = $(call packages,--libs,lilv-0) $(DSP_LIBS) -pthread

$(BUILD)/obj/host-test/host/%.o: OWN_CFLAGS = $(HOST_CFLAGS)

$(HOST_LIBRARY): $(call objects,$(wildcard host-test/host/*.c))
	rm -f $@
	$(AR) rcs $@ $^

all: $(HOST_LIBRARY)
