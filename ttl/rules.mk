# The bundle. Each plugin's description is the parts that all share, then its own audio ports,
# then `scale`, whose index is the count of the ports before it.
# Each file in presets/ is a preset for all three. `$(BUNDLE_FILES)` is everything in the bundle.

PLUGINS      := mono stereo-ref stereo
PRESETS      := $(sort $(basename $(notdir $(wildcard presets/*.ttl))))
DESCRIPTIONS := $(PLUGINS:%=$(BUNDLE)/%.ttl)
PRESET_FILES := $(PRESETS:%=$(BUNDLE)/preset-%.ttl)
BUNDLE_FILES := $(PLUGIN_LIBRARY) $(DESCRIPTIONS) $(PRESET_FILES) $(BUNDLE)/manifest.ttl

$(DESCRIPTIONS): $(BUNDLE)/%.ttl: ttl/prefixes.ttl ttl/plugin.ttl ttl/controls.ttl ttl/%.ttl \
                                  ttl/scale.ttl
	@mkdir -p $(@D)
	sed -e 's/urn:quell:PLUGIN/urn:quell:$*/g' \
	    -e "s/NEXT_INDEX/$$(cat $^ | grep -c 'lv2:index [0-9]')/" $^ > $@

$(PRESET_FILES): $(BUNDLE)/preset-%.ttl: ttl/prefixes.ttl presets/%.ttl
	@mkdir -p $(@D)
	cat $^ > $@

$(BUNDLE)/manifest.ttl: ttl/manifest.ttl ttl/preset-entry.ttl presets
	@mkdir -p $(@D)
	{ cat $<; for name in $(PRESETS); do sed "s/PRESET/$$name/" ttl/preset-entry.ttl; done; } > $@

.PHONY: bundle
bundle: $(BUNDLE_FILES)
all: bundle
