/* The life cycle of the LV2 window. All of it is on the host's GUI thread. It needs a parent, and
 * idle() to be called. Every other feature is optional. */
#include "plugin/ui/x11.h"

#include <lv2/atom/atom.h>
#include <lv2/core/lv2_util.h>
#include <lv2/data-access/data-access.h>
#include <lv2/instance-access/instance-access.h>
#include <lv2/options/options.h>
#include <lv2/parameters/parameters.h>
#include <lv2/ui/ui.h>
#include <stdlib.h>
#include <time.h>

/* The history moves by a column in each frame. The spectrum is a slow mean, and words and figures
 * cannot be read fast, so those are drawn in one frame of so many. */
static const double FRAME_S = (double)VIEW_SECONDS / VIEW_COLUMNS;
static const unsigned SPECTRUM_FRAMES = 2;
static const unsigned SLOW_FRAMES = 8;

/* A larger window draws its traces half as often, to cost about the same. */
static const int LARGE_PIXELS = 1000000;

static const double USUAL_RATE = 48000;

typedef struct {
    Panel panel;
    X11Window* window;
    LV2UI_Write_Function write;
    LV2UI_Controller controller;
    const LV2UI_Touch* touch; /* these three may be NULL */
    LV2_Handle plugin;
    const ViewInterface* viewer;
    double then_s;  /* the time of the last idle() */
    double frame_s; /* since the last frame was due */
    unsigned frames;
} Ui;

static double now_s(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void write_control(void* handle, uint32_t control, float value)
{
    const Ui* self = handle;
    self->write(self->controller, port_index(&self->panel.mirror.ports, control), sizeof value, 0,
                &value);
}

static void touch_control(void* handle, uint32_t control, bool held)
{
    const Ui* self = handle;
    if (self->touch) {
        self->touch->touch(self->touch->handle, port_index(&self->panel.mirror.ports, control),
                           held);
    }
}

/* One that is a float above 0, or else `otherwise`. */
static double option(const LV2_Feature* const* features, const char* uri, double otherwise)
{
    const LV2_URID_Map* map = lv2_features_data(features, LV2_URID__map);
    const LV2_Options_Option* options = lv2_features_data(features, LV2_OPTIONS__options);
    for (; map && options && options->key; ++options) {
        if (options->key == map->map(map->handle, uri) && options->value &&
            options->type == map->map(map->handle, LV2_ATOM__Float)) {
            const float value = *(const float*)options->value;
            return value > 0 ? (double)value : otherwise;
        }
    }
    return otherwise;
}

/* Returns whether the traces have moved. */
static bool look(Ui* self, bool sketch)
{
    Mirror* mirror = &self->panel.mirror;
    const uint32_t columns = mirror->view.columns;
    if (self->viewer && self->viewer->look(self->plugin, sketch, &mirror->view)) {
        mirror->viewing = true;
        mirror->rate = mirror->view.rate;
    }
    return !mirror->viewing || mirror->view.columns != columns;
}

static void find_plugin(Ui* self, const LV2_Feature* const* features)
{
    const LV2_Extension_Data_Feature* data = lv2_features_data(features, LV2_DATA_ACCESS_URI);
    self->plugin = lv2_features_data(features, LV2_INSTANCE_ACCESS_URI);
    self->viewer =
        self->plugin && data && data->data_access ? data->data_access(VIEW_INTERFACE) : NULL;
    look(self, true);
}

static void announce_size(const Ui* self, const LV2_Feature* const* features)
{
    const LV2UI_Resize* host = lv2_features_data(features, LV2_UI__resize);
    int width = 0;
    int height = 0;
    x11_size(self->window, &width, &height);
    if (host) {
        host->ui_resize(host->handle, width, height);
    }
}

static LV2UI_Handle instantiate(const LV2UI_Descriptor* descriptor, const char* plugin_uri,
                                const char* bundle, LV2UI_Write_Function write,
                                LV2UI_Controller controller, LV2UI_Widget* widget,
                                const LV2_Feature* const* features)
{
    (void)descriptor, (void)bundle;
    Ui* self = calloc(1, sizeof *self);
    const double rate = option(features, LV2_PARAMETERS__sampleRate, USUAL_RATE);
    if (self && panel_init(&self->panel, plugin_uri, rate,
                           (PanelHost){self, write_control, touch_control})) {
        find_plugin(self, features);
        self->window =
            x11_open(&self->panel, (uintptr_t)lv2_features_data(features, LV2_UI__parent),
                     option(features, LV2_UI__scaleFactor, 0));
    }
    if (!self || !self->window) {
        free(self);
        return NULL;
    }
    self->write = write;
    self->controller = controller;
    self->touch = lv2_features_data(features, LV2_UI__touch);
    self->then_s = now_s();
    announce_size(self, features);
    *widget =
        (LV2UI_Widget)x11_id(self->window); /* NOLINT(performance-no-int-to-ptr): as LV2 has it */
    return self;
}

static void port_event(LV2UI_Handle handle, uint32_t index, uint32_t size, uint32_t format,
                       const void* buffer)
{
    Ui* self = handle;
    const PortTable* ports = &self->panel.mirror.ports;
    for (uint32_t control = 0; control < ports->control_count; ++control) {
        if (port_index(ports, control) == index && format == 0 && size == sizeof(float)) {
            panel_port_changed(&self->panel, control, *(const float*)buffer);
        }
    }
}

static bool sketches_differ(const Sketch* a, const Sketch* b)
{
    bool differ = a->count != b->count || a->span_ms != b->span_ms;
    for (int i = 0; i < SKETCH_POINTS; ++i) {
        differ |= a->db[i] != b->db[i];
    }
    return differ;
}

static unsigned pace_of(const Ui* self)
{
    int width = 0;
    int height = 0;
    x11_size(self->window, &width, &height);
    return width * height > LARGE_PIXELS ? 2 : 1;
}

static void next_frame(Ui* self)
{
    Panel* panel = &self->panel;
    const Sketch before = panel->mirror.view.sketch;
    const bool slow = ++self->frames % SLOW_FRAMES == 1;
    const unsigned pace = pace_of(self);
    if (look(self, slow)) {
        panel->damage |= self->frames % pace == 0 ? 1 << PART_HISTORY : 0;
        panel->damage |= self->frames % (pace * SPECTRUM_FRAMES) == 0 ? 1 << PART_SPECTRUM : 0;
    }
    if (sketches_differ(&before, &panel->mirror.view.sketch)) {
        panel->damage |= 1 << PART_SKETCH;
    }
    mirror_advance(&panel->mirror, FRAME_S);
    if (slow) {
        panel_show_readings(panel);
    }
}

static int idle(LV2UI_Handle handle)
{
    Ui* self = handle;
    const double seconds = now_s() - self->then_s;
    self->then_s += seconds;
    panel_advance(&self->panel, seconds);
    x11_take_events(self->window);
    self->frame_s += seconds;
    if (self->frame_s >= FRAME_S && x11_is_shown(self->window)) {
        self->frame_s = fmod(self->frame_s, FRAME_S);
        next_frame(self);
    }
    x11_repair(self->window);
    return 0;
}

static void cleanup(LV2UI_Handle handle)
{
    Ui* self = handle;
    panel_let_go(&self->panel);
    x11_close(self->window);
    free(self);
}

static const void* extension_data(const char* uri)
{
    static const LV2UI_Idle_Interface idler = {idle};
    return strcmp(uri, LV2_UI__idleInterface) == 0 ? &idler : NULL;
}

LV2_SYMBOL_EXPORT const LV2UI_Descriptor* lv2ui_descriptor(uint32_t index)
{
    static const LV2UI_Descriptor descriptor = {"urn:quell:window", instantiate, cleanup,
                                                port_event, extension_data};
    return index == 0 ? &descriptor : NULL;
}
