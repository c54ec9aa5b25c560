# The suites again, each time in a build of its own: under sanitizers, and on aarch64.

# A finding ends the program, and so fails its test.
MEMORY_SANITIZERS := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

# $(call sanitized,FOLDER,FLAGS). Clang's checks slow the kernels far less than GCC's do.
sanitized = BUILD=$(BUILD)/$(1) CC=clang OPTIMIZATIONS='-O2 -g1 $(2)'

.PHONY: test-sanitizers test-threads test-aarch64

test-sanitizers:
	@packaging/install-packages $(TEST_PACKAGES) $(CLANG_PACKAGES)
	@$(MAKE) $(SUBMAKE_FLAGS) $(call sanitized,sanitizers,$(MEMORY_SANITIZERS)) check

# These keep three instances for all their tests, and a search for leaks would read through those
# after each one. The other suites make and free the same instances, with the search on.
POOLED_TESTS := $(shell cd $(TESTS_DIR) && grep -l pool_serve bundle/test_*.c)
$(POOLED_TESTS:%.c=run-%): export LSAN_OPTIONS = detect_leaks=0

test-threads:
	@packaging/install-packages $(TEST_PACKAGES) $(CLANG_PACKAGES)
	@TSAN_OPTIONS=halt_on_error=1 $(MAKE) $(SUBMAKE_FLAGS) \
	    $(call sanitized,threads,-O1 -fsanitize=thread) run-bundle/test_threads run-library/test_threads \
	    run-cli/test_debleed

ARM_ROOT      := $(abspath $(BUILD)/aarch64/root)
ARM_LIBRARIES := $(ARM_ROOT)/usr/lib/aarch64-linux-gnu

$(ARM_ROOT)/unpacked: packaging/debian-packages.mk
	.ci/aarch64-libraries $(@D) $(ARM64_LIBRARY_PACKAGES)
	touch $@

test-aarch64: $(ARM_ROOT)/unpacked
	@packaging/install-packages $(AARCH64_PACKAGES)
	@CK_TIMEOUT_MULTIPLIER=10 $(MAKE) $(SUBMAKE_FLAGS) BUILD=$(BUILD)/aarch64 EMULATOR=qemu-aarch64 \
	    CC=aarch64-linux-gnu-gcc AR=aarch64-linux-gnu-ar \
	    CPPFLAGS='-isystem $(ARM_ROOT)/usr/include' LDFLAGS='-static -L$(ARM_LIBRARIES)' \
	    PKG_CONFIG='PKG_CONFIG_LIBDIR=$(ARM_LIBRARIES)/pkgconfig pkg-config --static' \
	    $(addprefix run-,$(CORE_TESTS))
