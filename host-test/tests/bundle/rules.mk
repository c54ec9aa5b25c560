# Suites that load the built bundle through lilv. `make run-bundle/test_NAME` runs one of them.

BUNDLE_TESTS_DIR := $(TESTS_DIR)/bundle
BUNDLE_SUPPORT   := $(BUILD)/libquell-bundle-test.a
BUNDLE_TESTS     := $(patsubst $(TESTS_DIR)/%.c,%,$(wildcard $(BUNDLE_TESTS_DIR)/test_*.c))

# These look at the library as it is shipped. A sanitizer adds its own allocator and run-time
# library, which other hosts do not load.
UNSANITIZED_TESTS := bundle/test_real_time bundle/test_library bundle/test_other_hosts
TESTS += $(filter-out $(if $(findstring -fsanitize,$(LINK)),$(UNSANITIZED_TESTS)),$(BUNDLE_TESTS))

$(BUILD)/obj/$(BUNDLE_TESTS_DIR)/%.o: OWN_CFLAGS = $(HOST_CFLAGS) -D_GNU_SOURCE

# The suites themselves do next to no arithmetic, and compile in half the time so.
QUICK_TO_COMPILE := -O1 -g1
$(BUILD)/obj/$(BUNDLE_TESTS_DIR)/test_%.o: CFLAGS += $(QUICK_TO_COMPILE)

$(BUILD)/tidy/$(BUNDLE_TESTS_DIR)/%.ok: TIDY_FLAGS += -D_GNU_SOURCE

$(BUNDLE_SUPPORT): $(call objects,$(wildcard $(BUNDLE_TESTS_DIR)/support/*.c))
	rm -f $@
	$(AR) rcs $@ $^

BUNDLE_TEST_LIBRARIES := $(BUNDLE_SUPPORT) $(TEST_SUPPORT) $(HOST_LIBRARY) $(DSP_LIBRARY)
BUNDLE_TEST_LIBS       = $(call packages,--libs,check sndfile jack) $(HOST_LIBS) -ldl

$(BUILD)/tests/bundle/%: $(BUILD)/obj/$(BUNDLE_TESTS_DIR)/%.o $(BUNDLE_TEST_LIBRARIES)
	@mkdir -p $(@D)
	$(LINK) $(filter %.o,$^) $(filter %.a,$^) $(BUNDLE_TEST_LIBS) -o $@

# Much of a short test is the page faults of new instances, and one heap of huge pages spares most of
# them. The suites that count faults or measure memory go without.
HEAP_STEP := 0x2000000
PAGES = GLIBC_TUNABLES=glibc.malloc.hugetlb=1:glibc.malloc.top_pad=$(HEAP_STEP):glibc.malloc.mmap_threshold=$(HEAP_STEP)
run-bundle/test_real_time run-cli/test_safety: PAGES =

run-bundle/%: $(BUILD)/tests/bundle/% $(BUNDLE_FILES)
	$(PAGES) QUELL_BUNDLE=$(BUNDLE) $<

$(BUILD)/tests/bundle/test_description: $(call objects,$(PLUGIN_SOURCES) $(LIBRARY_SOURCES))
$(BUILD)/tests/bundle/test_real_time: $(call objects,$(BUNDLE_TESTS_DIR)/watch/watch.c)
$(BUILD)/tests/bundle/test_state_format $(BUILD)/tests/bundle/test_state_other_formats: $(call objects,$(STATE_SOURCES))
