# libquell, shared and static. Both are made from one object in which only quell_* is global.

SONAME         := libquell.so.1
SHARED_LIBRARY := $(BUILD)/lib/$(SONAME).0.0
STATIC_LIBRARY := $(BUILD)/lib/libquell.a
OBJCOPY        ?= objcopy

LIBRARY_SOURCES := $(wildcard plugin/lib/*.c plugin/jobs/*.c) plugin/ports.c \
                   $(filter-out plugin/state/session.c,$(wildcard plugin/state/*.c))

# A private FFTW goes into the object, and a shared one is left to whatever links it.
FFTW_INSIDE_private := $(FFTW_LIBS_private)
FFTW_OUTSIDE_shared := $(FFTW_LIBS_shared)
LIBRARY_LIBS        := $(strip $(FFTW_OUTSIDE_$(FFTW)) -lm -pthread)

$(call objects,plugin/lib/errors.c): Makefile

$(OPEN_LIBRARY): $(call objects,$(LIBRARY_SOURCES))
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/obj/libquell.o: $(call objects,$(LIBRARY_SOURCES) plugin/fftw/$(FFTW).c) $(DSP_LIBRARY)
	$(CC) -r -nostdlib $(filter -L%,$(LDFLAGS)) $^ $(FFTW_INSIDE_$(FFTW)) -o $@
	$(OBJCOPY) --wildcard --keep-global-symbol='quell_*' $@

$(STATIC_LIBRARY): $(BUILD)/obj/libquell.o
	@mkdir -p $(@D)
	rm -f $@
	$(AR) rcs $@ $^

$(SHARED_LIBRARY): $(BUILD)/obj/libquell.o plugin/lib/quell.map
	@mkdir -p $(@D)
	$(LINK) -shared $< -Wl,-soname,$(SONAME),--version-script,plugin/lib/quell.map \
	    -Wl,--gc-sections,-z,now $(LIBRARY_LIBS) -o $@

all: $(SHARED_LIBRARY) $(STATIC_LIBRARY)
