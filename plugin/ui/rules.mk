# The window's shared library. It alone links X11 and Cairo. It is never unloaded, since Cairo and
# Fontconfig keep caches that would leak with each opening.

WINDOW_LIBRARY := $(BUNDLE)/quell-window.so
WINDOW_CFLAGS   = $(call packages,--cflags,lv2 cairo x11)
WINDOW_LIBS     = $(call packages,--libs,cairo x11) -lm

# All but X11 and LV2, which the tests and the screenshots link too.
PANEL_SOURCES := $(filter-out %/ui.c %/x11.c,$(wildcard plugin/ui/*.c plugin/ui/*/*.c)) \
                 plugin/jobs/tables.c plugin/display/legend.c

$(BUILD)/obj/plugin/ui/%.o: OWN_CFLAGS = $(WINDOW_CFLAGS)

$(WINDOW_LIBRARY): $(call objects,$(PANEL_SOURCES) plugin/ui/ui.c plugin/ui/x11.c) plugin/ui/ui.map
	@mkdir -p $(@D)
	$(LINK) -shared $(filter %.o,$^) -Wl,--version-script,plugin/ui/ui.map \
	    -Wl,--gc-sections,-z,now,-z,nodelete $(WINDOW_LIBS) -o $@
