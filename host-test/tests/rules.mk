# Check suites. Each test_*.c is one program, and `make run-core/test_NAME` runs one of them.

TESTS_DIR    := host-test/tests
TEST_SUPPORT := $(BUILD)/libquell-test.a
CORE_TESTS   := $(patsubst $(TESTS_DIR)/%.c,%,$(wildcard $(TESTS_DIR)/core/test_*.c))
TESTS        := $(CORE_TESTS)

$(BUILD)/obj/$(TESTS_DIR)/%.o: WARNINGS := -Wall -Wextra

$(TEST_SUPPORT): $(call objects,$(wildcard $(TESTS_DIR)/support/*.c))
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/tests/core/%: $(BUILD)/obj/$(TESTS_DIR)/core/%.o $(TEST_SUPPORT) $(DSP_LIBRARY)
	@mkdir -p $(@D)
	$(LINK) $^ $(call packages,--libs,check) $(DSP_LIBS) -o $@

run-core/%: $(BUILD)/tests/core/%
	$(EMULATOR) $<

include $(TESTS_DIR)/bundle/rules.mk
include $(TESTS_DIR)/library/rules.mk
include $(TESTS_DIR)/window/rules.mk
include $(TESTS_DIR)/hosts/rules.mk
include $(TESTS_DIR)/cli/rules.mk
include $(TESTS_DIR)/soak/rules.mk

.PHONY: check
check: $(addprefix run-,$(TESTS))
