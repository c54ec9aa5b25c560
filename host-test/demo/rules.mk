# `make demo`, and `make readme-image`, which redraws the README's picture from it.

DEMO_STAGE := $(BUILD)/demo-stage
STAGE_ROOM := $(call objects,host-test/demo/stage_room.c $(TESTS_DIR)/support/signals.c)

$(BUILD)/obj/host-test/demo/%.o: OWN_CFLAGS = $(HOST_CFLAGS)

$(DEMO_STAGE): $(call objects,host-test/demo/stage.c) $(STAGE_ROOM) $(HOST_LIBRARY) $(DSP_LIBRARY)
	$(LINK) $^ $(call packages,--libs,sndfile) $(HOST_LIBS) -o $@

.PHONY: demo readme-image

demo:
	@packaging/install-packages $(DEMO_PACKAGES)
	@echo "Building Quell"
	@$(MAKE) $(SUBMAKE_FLAGS) all $(DEMO_STAGE)
	@host-test/demo/run $(BUILD) $(BUILD)/demo

readme-image: demo
	cp $(BUILD)/demo/before-after.png docs/images/before-after.png
