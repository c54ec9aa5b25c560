# `make algorithm-plots` redraws the pictures of docs/reference/algorithms.md, and prints its measurements.

PLOTS := $(BUILD)/plots

$(BUILD)/obj/host-test/plots/%.o: OWN_CFLAGS = $(CLI_CFLAGS)

$(PLOTS): $(call objects,$(wildcard host-test/plots/*.c)) $(TEST_SUPPORT) $(CLI_LIBRARY) $(DSP_LIBRARY)
	$(LINK) $^ $(CLI_LIBS) -o $@

.PHONY: algorithm-plots
algorithm-plots:
	@packaging/install-packages $(BUILD_PACKAGES) check fonts-dejavu-core
	@$(MAKE) $(SUBMAKE_FLAGS) $(PLOTS)
	@$(PLOTS) docs/images/learning.png docs/images/cost.png
