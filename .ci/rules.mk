# `make test` and `make lint`. `make check` and `make check-style` do the same, but install nothing.

C_FILES := $(shell find dsp plugin host-test -name '*.[ch]')
SCRIPTS := .ci/run .ci/check-layers .ci/aarch64-libraries packaging/install-packages packaging/build-deb ttl/describe host-test/demo/run host-test/tests/hosts/pipewire.sh

# clang-tidy reads each kernel once, as it is built for the baseline.
TIDY_STAMPS := $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter %.c,$(C_FILES)))
TIDY_FLAGS   = -std=c11 $(QUELL_CPPFLAGS) $(call packages,--cflags,lilv-0 cairo) \
               -DISA_NAME=baseline $(ISA_FLAGS_baseline)

.PHONY: test lint check-style check-layers check-format check-scripts check-warnings

test:
	@packaging/install-packages $(TEST_PACKAGES)
	@$(MAKE) $(SUBMAKE_FLAGS) all check

lint:
	@packaging/install-packages $(LINT_PACKAGES)
	@$(MAKE) $(SUBMAKE_FLAGS) check-style

check-style: check-layers check-format check-scripts check-warnings $(TIDY_STAMPS)
	@echo "lint: $(words $(C_FILES)) C files and $(words $(SCRIPTS)) scripts are clean"

check-layers:
	.ci/check-layers

check-format:
	clang-format --dry-run --Werror $(C_FILES)

check-scripts:
	shellcheck $(SCRIPTS)

check-warnings:
	$(MAKE) BUILD=$(BUILD)/strict OPTIMIZATIONS=-O3 WARNINGS='$(WARNINGS) -Werror' all

# Its output is shown only on failure: it always counts the warnings in system headers.
$(BUILD)/tidy/%.ok: %.c .clang-tidy
	@mkdir -p $(@D)
	clang-tidy --quiet $< -- $(TIDY_FLAGS) > $(@:.ok=.log) 2>&1 || { cat $(@:.ok=.log); false; }
	$(CC) $(TIDY_FLAGS) -MM -MP -MT $@ -MF $(@:.ok=.d) $<
	@touch $@

-include $(wildcard $(TIDY_STAMPS:.ok=.d))
