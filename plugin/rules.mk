# The plugins' shared library.

BUNDLE         := $(BUILD)/lv2/quell.lv2
PLUGIN_LIBRARY := $(BUNDLE)/quell.so

# FFTW=private links a hidden copy of FFTW. It is the default wherever a static FFTW is installed
# that can go into a shared library. FFTW=shared uses the system's.
ifndef FFTW
FFTW := $(shell $(CC) $(LDFLAGS) -shared -Wl,-z,text -u fftwf_plan_dft_r2c_1d -l:libfftw3f.a \
                -o /dev/null 2>/dev/null && echo private || echo shared)
endif
FFTW_LIBS_private := -l:libfftw3f.a
FFTW_LIBS_shared  := -lfftw3f_threads -lfftw3f -Wl,-z,nodelete

$(BUILD)/obj/plugin/%.o: OWN_CFLAGS = $(call packages,--cflags,lv2)

PLUGIN_SOURCES := plugin/quell.c plugin/state/session.c $(wildcard plugin/display/*.c)

# libquell with its inner names still global, for the project's own use. It needs DSP_LIBRARY.
OPEN_LIBRARY := $(BUILD)/libquell-open.a

# The stored forms, which need nothing of LV2. The command links them too.
STATE_SOURCES := plugin/state/state.c $(wildcard plugin/state/*format*.c)

$(PLUGIN_LIBRARY): $(call objects,$(PLUGIN_SOURCES) plugin/fftw/$(FFTW).c) $(OPEN_LIBRARY) $(DSP_LIBRARY)
	@mkdir -p $(@D)
	$(LINK) -shared $^ -Wl,--exclude-libs,ALL,--gc-sections,-z,now \
	    $(FFTW_LIBS_$(FFTW)) -lm -pthread -o $@
