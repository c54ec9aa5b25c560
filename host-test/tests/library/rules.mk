# Suites for libquell. `make run-library/test_NAME` runs one of them.

LIBRARY_TESTS_DIR := $(TESTS_DIR)/library
LIBRARY_TESTS     := $(patsubst $(TESTS_DIR)/%.c,%,$(wildcard $(LIBRARY_TESTS_DIR)/test_*.c))
INSTALLED         := $(abspath $(BUILD)/installed)

# A sanitizer has an allocator of its own, and a run-time library that the examples do not link.
SHIPPED_LIBRARY_TESTS := library/test_installed library/test_real_time
TESTS += $(filter-out $(if $(findstring -fsanitize,$(LINK)),$(SHIPPED_LIBRARY_TESTS)),$(LIBRARY_TESTS))

$(BUILD)/obj/$(LIBRARY_TESTS_DIR)/%.o: OWN_CFLAGS = $(HOST_CFLAGS)
$(BUILD)/obj/$(LIBRARY_TESTS_DIR)/%.o: CFLAGS += $(QUICK_TO_COMPILE)

$(BUILD)/tests/library/%: $(BUILD)/obj/$(LIBRARY_TESTS_DIR)/%.o \
                          $(call objects,$(LIBRARY_TESTS_DIR)/live.c) $(OPEN_LIBRARY) \
                          $(BUNDLE_TEST_LIBRARIES)
	@mkdir -p $(@D)
	$(LINK) $(filter %.o,$^) $(filter %.a,$^) $(BUNDLE_TEST_LIBS) -o $@

$(BUILD)/tests/library/test_real_time: $(call objects,$(BUNDLE_TESTS_DIR)/watch/watch.c)
run-library/test_real_time: PAGES =

run-library/%: $(BUILD)/tests/library/%
	$(PAGES) QUELL_BUNDLE=$(BUNDLE) $<

run-library/test_installed: $(BUILD)/tests/library/test_installed $(SHARED_LIBRARY) \
                            $(STATIC_LIBRARY) $(BUNDLE_FILES)
	rm -rf $(INSTALLED)
	$(MAKE) --silent install-library DESTDIR= PREFIX=$(INSTALLED) LIBDIR=$(INSTALLED)/lib
	QUELL_BUNDLE=$(BUNDLE) QUELL_INSTALLED=$(INSTALLED) $<
