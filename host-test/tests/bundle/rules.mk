# Suites that load the built bundle through lilv. `make run-bundle/test_NAME` runs one of them.

BUNDLE_TESTS_DIR := $(TESTS_DIR)/bundle
BUNDLE_SUPPORT   := $(BUILD)/libquell-bundle-test.a
TESTS            += $(patsubst $(TESTS_DIR)/%.c,%,$(wildcard $(BUNDLE_TESTS_DIR)/test_*.c))

$(BUILD)/obj/$(BUNDLE_TESTS_DIR)/%.o: OWN_CFLAGS = $(HOST_CFLAGS)

$(BUNDLE_SUPPORT): $(call objects,$(wildcard $(BUNDLE_TESTS_DIR)/support/*.c))
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/tests/bundle/%: $(BUILD)/obj/$(BUNDLE_TESTS_DIR)/%.o $(BUNDLE_SUPPORT) $(TEST_SUPPORT) \
                         $(HOST_LIBRARY) $(DSP_LIBRARY)
	@mkdir -p $(@D)
	$(LINK) $(filter %.o,$^) $(filter %.a,$^) $(call packages,--libs,check sndfile) $(HOST_LIBS) \
	    -ldl -o $@

run-bundle/%: $(BUILD)/tests/bundle/% $(BUNDLE_FILES)
	QUELL_BUNDLE=$(BUNDLE) $<

$(BUILD)/tests/bundle/test_description: $(call objects,plugin/ports.c)
