# `make test-hosts` installs Ardour, jalv, jconvolver, PipeWire and lintian, and drives them.
# `make check-hosts` installs nothing, and `make run-hosts/test_NAME` drives one.

HOSTS_DIR  := $(TESTS_DIR)/hosts
HOST_TESTS := $(patsubst $(TESTS_DIR)/%.c,%,$(wildcard $(HOSTS_DIR)/test_*.c))

$(BUILD)/obj/$(HOSTS_DIR)/%.o: OWN_CFLAGS = $(HOST_CFLAGS)

$(BUILD)/tests/hosts/%: $(BUILD)/obj/$(HOSTS_DIR)/%.o $(call objects,$(HOSTS_DIR)/call.c) \
                        $(BUNDLE_TEST_LIBRARIES)
	@mkdir -p $(@D)
	$(LINK) $(filter %.o,$^) $(filter %.a,$^) $(BUNDLE_TEST_LIBS) -o $@

run-hosts/%: $(BUILD)/tests/hosts/% $(BUNDLE_FILES)
	QUELL_BUNDLE=$(BUNDLE) QUELL_PACKAGES=$(abspath $(BUILD)) \
	    QUELL_SPA=$(abspath $(BUILD)/spa-0.2) $<

$(BUILD)/tests/hosts/test_loop: $(call objects,host-test/demo/stage_room.c)

$(BUILD)/obj/$(HOSTS_DIR)/test_window.o: OWN_CFLAGS += $(WINDOW_CFLAGS) -D_GNU_SOURCE
$(BUILD)/tidy/$(HOSTS_DIR)/test_window.ok: TIDY_FLAGS += -D_GNU_SOURCE
$(BUILD)/tests/hosts/test_window: $(WINDOW_SUPPORT)
$(BUILD)/tests/hosts/test_window: BUNDLE_TEST_LIBS += $(BUNDLE_SUPPORT) $(WINDOW_TEST_LIBS)

run-hosts/test_loop: $(PROGRAM)
run-hosts/test_pipewire: $(SPA_PLUGIN)
run-hosts/test_debian: deb

.PHONY: test-hosts check-hosts
check-hosts: $(addprefix run-,$(HOST_TESTS))

test-hosts:
	@packaging/install-packages $(HOST_PACKAGES)
	@$(MAKE) $(SUBMAKE_FLAGS) all $(HOST_TESTS:%=$(BUILD)/tests/%)
	@$(MAKE) -j1 --no-print-directory check-hosts
