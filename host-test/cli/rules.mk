# The `quell` command. All but its main() is also a static library, for tests and fuzzers.

# These are not linked: decode/ffmpeg.c loads them when a file needs them.
CLI_LOADED := libavformat libavcodec libavutil libswresample

PROGRAM      := $(BUILD)/quell
CLI_LIBRARY  := $(BUILD)/libquell-cli.a
CLI_PACKAGES := sndfile ogg soxr cairo fontconfig jansson jack
CLI_CFLAGS    = $(HOST_CFLAGS) $(call packages,--cflags,$(CLI_PACKAGES) $(CLI_LOADED))
CLI_LIBS      = $(call packages,--libs,$(CLI_PACKAGES)) $(HOST_LIBS) -ldl
CLI_MAIN     := host-test/cli/main.c
CLI_SOURCES  := $(filter-out $(CLI_MAIN),$(wildcard host-test/cli/*.c host-test/cli/*/*.c))

$(BUILD)/obj/host-test/cli/%.o: OWN_CFLAGS = $(CLI_CFLAGS)

$(CLI_LIBRARY): $(call objects,$(CLI_SOURCES) $(STATE_SOURCES))
	rm -f $@
	$(AR) rcs $@ $^

$(PROGRAM): $(call objects,$(CLI_MAIN)) $(CLI_LIBRARY) $(HOST_LIBRARY) $(DSP_LIBRARY)
	$(LINK) $^ $(CLI_LIBS) -o $@

all: $(PROGRAM)
