# The bundle. Each plugin's description is the parts that all share, then its own audio ports.
# `$(BUNDLE_FILES)` is everything in it.

PLUGINS      := mono stereo-ref stereo
DESCRIPTIONS := $(PLUGINS:%=$(BUNDLE)/%.ttl)
BUNDLE_FILES := $(PLUGIN_LIBRARY) $(DESCRIPTIONS) $(BUNDLE)/manifest.ttl

$(DESCRIPTIONS): $(BUNDLE)/%.ttl: ttl/prefixes.ttl ttl/plugin.ttl ttl/controls.ttl ttl/%.ttl
	@mkdir -p $(@D)
	sed 's/urn:quell:PLUGIN/urn:quell:$*/g' $^ > $@

$(BUNDLE)/manifest.ttl: ttl/manifest.ttl
	@mkdir -p $(@D)
	cat $^ > $@

.PHONY: bundle
bundle: $(BUNDLE_FILES)
all: bundle
