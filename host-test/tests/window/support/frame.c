#include "host-test/tests/window/support/frame.h"

#include "host-test/host/urids.h"

#include <dlfcn.h>
#include <lv2/atom/atom.h>
#include <lv2/core/lv2_util.h>
#include <lv2/data-access/data-access.h>
#include <lv2/instance-access/instance-access.h>
#include <lv2/options/options.h>
#include <unistd.h>

static const double IDLE_S = 0.02;

static void note(Frame* self, char letter)
{
    const size_t length = strlen(self->record);
    if (length + 1 < sizeof self->record) {
        memcpy(self->record + length, (char[]){letter, 0}, 2);
    }
}

static void set_twin(Frame* self, const char* symbol, float value)
{
    const PortTable* ports = &self->twin.mirror.ports;
    for (uint32_t c = 0; c < ports->control_count; ++c) {
        if (strcmp(ports->controls[c].symbol, symbol) == 0) {
            panel_port_changed(&self->twin, c, value);
        }
    }
}

static void take_write(void* handle, uint32_t port, uint32_t size, uint32_t format,
                       const void* data)
{
    Frame* self = handle;
    const Plugin* plugin = self->instance->plugin;
    ck_assert(size == sizeof(float) && format == 0);
    for (uint32_t c = 0; c < plugin->control_count; ++c) {
        if (plugin->controls[c].port == port) {
            set(self->instance, plugin->controls[c].symbol, *(const float*)data);
            set_twin(self, plugin->controls[c].symbol, *(const float*)data);
            note(self, 'w');
            return;
        }
    }
    ck_abort_msg("port %u is no control", port);
}

static void take_touch(void* handle, uint32_t port, bool held)
{
    (void)port;
    note(handle, held ? '[' : ']');
}

static int take_size(void* handle, int width, int height)
{
    Frame* self = handle;
    self->width = width;
    self->height = height;
    return 0;
}

static const LV2UI_Descriptor* load(const Plugin* plugin)
{
    LilvUIs* uis = lilv_plugin_get_uis(plugin->lilv);
    ck_assert_uint_eq(lilv_uis_size(uis), 1);
    const LilvUI* ui = lilv_uis_get(uis, lilv_uis_begin(uis));
    char* file = lilv_file_uri_parse(lilv_node_as_uri(lilv_ui_get_binary_uri(ui)), NULL);
    void* library = dlopen(file, RTLD_NOW);
    ck_assert_msg(library, "%s", dlerror());
    const LV2UI_Descriptor* descriptor =
        ((LV2UI_DescriptorFunction)dlsym(library, "lv2ui_descriptor"))(0);
    ck_assert_str_eq(descriptor->URI, lilv_node_as_uri(lilv_ui_get_uri(ui)));
    lilv_free(file);
    lilv_uis_free(uis);
    return descriptor;
}

static void instantiate(Frame* self, FrameOptions options)
{
    self->touch = (LV2UI_Touch){self, take_touch};
    LV2_URID_Map* map = lv2_features_data(URID_FEATURES, LV2_URID__map);
    LV2_Options_Option scale[] = {{LV2_OPTIONS_INSTANCE, 0,
                                   map->map(map->handle, LV2_UI__scaleFactor), sizeof(float),
                                   map->map(map->handle, LV2_ATOM__Float), &options.scale},
                                  {0}};
    LilvInstance* plugin = self->instance->lilv;
    const LV2_Feature* const features[] = {
        &(LV2_Feature){LV2_UI__parent, (void*)self->parent}, /* NOLINT(performance-no-int-to-ptr) */
        &(LV2_Feature){LV2_UI__touch, &self->touch},
        &(LV2_Feature){LV2_UI__resize, &(LV2UI_Resize){self, take_size}},
        &(LV2_Feature){LV2_URID__map, map},
        &(LV2_Feature){LV2_OPTIONS__options, scale},
        &(LV2_Feature){LV2_INSTANCE_ACCESS_URI, lilv_instance_get_handle(plugin)},
        &(LV2_Feature){
            LV2_DATA_ACCESS_URI,
            &(LV2_Extension_Data_Feature){lilv_instance_get_descriptor(plugin)->extension_data}},
        NULL};
    LV2UI_Widget widget = NULL;
    self->handle = self->ui->instantiate(
        self->ui, self->instance->plugin->uri, bundle_folder(), take_write, self, &widget,
        options.bare ? (const LV2_Feature* const[]){features[0], NULL} : features);
    ck_assert_ptr_nonnull(self->handle);
    self->window = (Window)widget;
}

void frame_open(Frame* self, Desk desk, Instance* instance, FrameOptions options)
{
    *self = (Frame){.desk = desk,
                    .instance = instance,
                    .scale = options.scale > 0 ? options.scale : 1,
                    .ui = load(instance->plugin)};
    self->parent =
        XCreateSimpleWindow(desk.display, DefaultRootWindow(desk.display), (int)options.x, 0,
                            (unsigned)(self->scale * (USUAL_WIDTH + 60)),
                            (unsigned)(self->scale * (USUAL_HEIGHT + 50)), 0, 0, 0);
    XSelectInput(desk.display, self->parent, KeyPressMask);
    XMapWindow(desk.display, self->parent);
    XSync(desk.display, False);
    ck_assert(panel_init(&self->twin, instance->plugin->uri, 48000, (PanelHost){0}));
    self->twin.mirror.viewing = !options.bare;
    panel_resize(&self->twin, USUAL_WIDTH, USUAL_HEIGHT);
    instantiate(self, options);
    frame_idle(self, 0);
}

void frame_close(Frame* self)
{
    self->ui->cleanup(self->handle);
    if (self->parent) {
        XDestroyWindow(self->desk.display, self->parent);
    }
}

void frame_idle(Frame* self, double seconds)
{
    const LV2UI_Idle_Interface* idler = self->ui->extension_data(LV2_UI__idleInterface);
    for (long turn = 0; turn < lround(seconds / IDLE_S); ++turn) {
        usleep((useconds_t)(1e6 * IDLE_S));
        ck_assert_int_eq(idler->idle(self->handle), 0);
    }
    ck_assert_int_eq(idler->idle(self->handle), 0);
}

void frame_tell(Frame* self, const char* symbol, float value)
{
    self->ui->port_event(self->handle, plugin_control(self->instance->plugin, symbol)->port,
                         sizeof value, 0, &value);
    set_twin(self, symbol, value);
}

static Rect in_pixels(const Frame* self, Rect rect)
{
    const double scale = self->scale;
    return (Rect){scale * rect.x, scale * rect.y, scale * rect.width, scale * rect.height};
}

Rect frame_rect(const Frame* self, const char* label)
{
    return in_pixels(self, cell_named(&self->twin, label)->rect);
}

Rect frame_part(const Frame* self, Part part)
{
    return in_pixels(self, self->twin.layout.parts[part]);
}

void frame_point(Frame* self, const char* label)
{
    desk_point(self->desk, self->window, rect_centre(frame_rect(self, label)));
}

void frame_click(Frame* self, const char* label)
{
    const Cell cell = *cell_named(&self->twin, label);
    frame_point(self, label);
    desk_click(self->desk, Button1);
    if (!cell.control) {
        panel_choose_tab(&self->twin, cell.tab);
    }
    frame_idle(self, 0);
}

void frame_type(Frame* self, const char* letters)
{
    for (; *letters; ++letters) {
        desk_tap(self->desk, *letters == '\n'   ? XK_Return
                             : *letters == '\t' ? XK_Tab
                                                : (KeySym)*letters);
    }
    frame_idle(self, 0);
}
