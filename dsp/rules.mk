# The adaptive core, as a static library. Each kernel source is built once per instruction set.

ISAS := plain baseline
ifneq ($(filter x86_64-%,$(shell $(CC) -dumpmachine)),)
ISAS += avx2 avx512
endif

ISA_FLAGS_plain    := -DVECTOR_BYTES=0 -fno-tree-vectorize -ffp-contract=off
ISA_FLAGS_baseline := -DVECTOR_BYTES=16 -ffp-contract=fast
ISA_FLAGS_avx2     := -DVECTOR_BYTES=32 -ffp-contract=fast -mavx2 -mfma
ISA_FLAGS_avx512   := -DVECTOR_BYTES=64 -ffp-contract=fast -mavx512f -mfma

DSP_FILES      := $(wildcard dsp/*/*.c dsp/*/*/*.c)
KERNEL_SOURCES := $(filter %_kernels.c,$(DSP_FILES))
DSP_SOURCES    := $(filter-out $(KERNEL_SOURCES),$(DSP_FILES))
DSP_OBJECTS    := $(call objects,$(DSP_SOURCES)) \
                  $(foreach isa,$(ISAS),$(KERNEL_SOURCES:%.c=$(BUILD)/obj/%.$(isa).o))
DSP_LIBRARY    := $(BUILD)/libquell-dsp.a
DSP_LIBS       := -lfftw3f -lfftw3 -lm

define kernel_rule
$$(BUILD)/obj/%.$(1).o: %.c
	@mkdir -p $$(@D)
	$$(COMPILE) -DISA_NAME=$(1) $$(ISA_FLAGS_$(1)) -c $$< -o $$@
endef
$(foreach isa,$(ISAS),$(eval $(call kernel_rule,$(isa))))

$(DSP_LIBRARY): $(DSP_OBJECTS)
	rm -f $@
	$(AR) rcs $@ $^

all: $(DSP_LIBRARY)
