# `make demo`, and `make readme-image`, which redraws the README's picture from it.

.PHONY: demo readme-image

demo:
	@packaging/install-packages $(DEMO_PACKAGES)
	@echo "Building Quell"
	@$(MAKE) $(SUBMAKE_FLAGS) all
	@host-test/demo/run $(PROGRAM) $(BUILD)/demo

readme-image: demo
	cp $(BUILD)/demo/before-after.png docs/images/before-after.png
