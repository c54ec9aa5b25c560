# The bundle. A plugin's description is the parts that all share, and then those that are listed for
# it here. Each file in presets/JOB is a preset for all of that job's plugins.
# `$(BUNDLE_FILES)` is everything in the bundle.

JOBS := echo bleed feedback hum

PLUGINS_echo     := mono stereo-ref stereo
PLUGINS_bleed    := bleed-2 bleed-4 bleed-8
PLUGINS_feedback := feedback
PLUGINS_hum      := hum

# $(call PARTS_job,PLUGIN), in the order of the ports.
PARTS_echo     = echo/plugin echo/controls echo/$(1) echo/scale
PARTS_bleed    = bleed/controls bleed/each-input bleed/each-output bleed/each-reading
PARTS_feedback = feedback
PARTS_hum      = hum

# $(call presets,JOB)
presets = $(sort $(basename $(notdir $(wildcard presets/$(1)/*.ttl))))

PLUGINS      := $(foreach job,$(JOBS),$(PLUGINS_$(job)))
PRESETS      := $(foreach job,$(JOBS),$(call presets,$(job)))
BUNDLE_FILES := $(PLUGIN_LIBRARY) $(WINDOW_LIBRARY) $(BUNDLE)/window.ttl $(PLUGINS:%=$(BUNDLE)/%.ttl) \
                $(PRESETS:%=$(BUNDLE)/preset-%.ttl) $(BUNDLE)/manifest.ttl

$(BUNDLE)/window.ttl: ttl/window.ttl
	@mkdir -p $(@D)
	cp $< $@

# JOB,PLUGIN
define description_rule
$$(BUNDLE)/$(2).ttl: ttl/describe $(patsubst %,ttl/%.ttl,prefixes plugin display $(call PARTS_$(1),$(2)))
	@mkdir -p $$(@D)
	$$< $(2) $$(filter %.ttl,$$^) > $$@
endef

# JOB,PRESET
define preset_rule
$$(BUNDLE)/preset-$(2).ttl: ttl/prefixes.ttl presets/$(1)/$(2).ttl
	@mkdir -p $$(@D)
	cat $$^ > $$@
endef

$(foreach job,$(JOBS), \
    $(foreach name,$(PLUGINS_$(job)),$(eval $(call description_rule,$(job),$(name)))) \
    $(foreach name,$(call presets,$(job)),$(eval $(call preset_rule,$(job),$(name)))))

# $(call entries,JOB) prints the job's lines of the manifest.
entries = for plugin in $(PLUGINS_$(1)); do \
              sed "s/PLUGIN/$$plugin/g" ttl/plugin-entry.ttl; \
              for preset in $(call presets,$(1)); do \
                  sed -e "s/PLUGIN/$$plugin/" -e "s/PRESET/$$preset/" ttl/preset-entry.ttl; \
              done; \
          done;

$(BUNDLE)/manifest.ttl: ttl/manifest.ttl ttl/plugin-entry.ttl ttl/preset-entry.ttl ttl/rules.mk \
                        $(wildcard presets/*)
	@mkdir -p $(@D)
	{ cat $<; $(foreach job,$(JOBS),$(call entries,$(job))) } > $@

.PHONY: bundle
bundle: $(BUNDLE_FILES)
all: bundle
