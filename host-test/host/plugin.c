#include "host-test/host/plugin.h"

#include "host-test/host/urids.h"

#include <lv2/atom/atom.h>
#include <lv2/port-props/port-props.h>
#include <lv2/presets/presets.h>
#include <lv2/units/units.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The units of the LV2 specification, which is not loaded with a single bundle. */
static const struct {
    const char *uri, *symbol;
} UNITS[] = {{LV2_UNITS__db, "dB"},
             {LV2_UNITS__hz, "Hz"},
             {LV2_UNITS__ms, "ms"},
             {LV2_UNITS__s, "s"},
             {LV2_UNITS__frame, "frames"}};

static const char* copy_text(Arena* arena, const LilvNode* node)
{
    const char* text = node ? lilv_node_as_string(node) : "";
    const size_t size = strlen(text) + 1;
    char* copy = arena_take(arena, size);
    return copy ? memcpy(copy, text, size) : "";
}

/* The caller frees the node, which is NULL if `subject` lacks the property. */
static LilvNode* property(const Plugin* plugin, const LilvNode* subject, const char* uri)
{
    LilvNode* predicate = lilv_new_uri(plugin->world, uri);
    LilvNode* object = lilv_world_get(plugin->world, subject, predicate, NULL);
    lilv_node_free(predicate);
    return object;
}

static const char* text(const Plugin* plugin, const LilvNode* subject, const char* uri,
                        Arena* arena)
{
    LilvNode* object = property(plugin, subject, uri);
    const char* copy = copy_text(arena, object);
    lilv_node_free(object);
    return copy;
}

static float number(const Plugin* plugin, const LilvNode* subject, const char* uri)
{
    LilvNode* object = property(plugin, subject, uri);
    const float value = object ? lilv_node_as_float(object) : NAN;
    lilv_node_free(object);
    return value;
}

/* Whether `uri` is a class or a property of the port. */
static bool port_is(const Plugin* plugin, const LilvPort* port, const char* uri)
{
    LilvNode* node = lilv_new_uri(plugin->world, uri);
    const bool is = lilv_port_is_a(plugin->lilv, port, node) ||
                    lilv_port_has_property(plugin->lilv, port, node);
    lilv_node_free(node);
    return is;
}

static const char* unit_symbol(const Plugin* plugin, const LilvNode* port, Arena* arena)
{
    LilvNode* unit = property(plugin, port, LV2_UNITS__unit);
    if (!unit) {
        return "";
    }
    const char* symbol = text(plugin, unit, LV2_UNITS__symbol, arena);
    for (size_t i = 0; i < sizeof UNITS / sizeof *UNITS; ++i) {
        if (strcmp(lilv_node_as_string(unit), UNITS[i].uri) == 0) {
            symbol = UNITS[i].symbol;
        }
    }
    lilv_node_free(unit);
    return symbol;
}

static int by_value(const void* a, const void* b)
{
    const float left = ((const ScalePoint*)a)->value;
    const float right = ((const ScalePoint*)b)->value;
    return (left > right) - (left < right);
}

static void describe_points(const Plugin* plugin, const LilvPort* port, ControlPort* control,
                            Arena* arena)
{
    LilvScalePoints* points = lilv_port_get_scale_points(plugin->lilv, port);
    if (points &&
        (control->points = ARENA_NEW(arena, ScalePoint, lilv_scale_points_size(points)))) {
        LILV_FOREACH (scale_points, i, points) {
            const LilvScalePoint* point = lilv_scale_points_get(points, i);
            control->points[control->point_count++] =
                (ScalePoint){copy_text(arena, lilv_scale_point_get_label(point)),
                             lilv_node_as_float(lilv_scale_point_get_value(point))};
        }
        qsort(control->points, control->point_count, sizeof *control->points, by_value);
    }
    lilv_scale_points_free(points);
}

static ControlPort describe_control(const Plugin* plugin, const LilvPort* port, Arena* arena)
{
    const LilvNode* node = lilv_port_get_node(plugin->lilv, port);
    ControlPort control = {
        .symbol = text(plugin, node, LV2_CORE__symbol, arena),
        .name = text(plugin, node, LV2_CORE__name, arena),
        .comment = text(plugin, node, LILV_NS_RDFS "comment", arena),
        .unit = unit_symbol(plugin, node, arena),
        .port = lilv_port_get_index(plugin->lilv, port),
        .minimum = number(plugin, node, LV2_CORE__minimum),
        .maximum = number(plugin, node, LV2_CORE__maximum),
        .initial = number(plugin, node, LV2_CORE__default),
        .output = port_is(plugin, port, LV2_CORE__OutputPort),
        .toggled = port_is(plugin, port, LV2_CORE__toggled),
        .integer = port_is(plugin, port, LV2_CORE__integer),
        .enumeration = port_is(plugin, port, LV2_CORE__enumeration),
        .logarithmic = port_is(plugin, port, LV2_PORT_PROPS__logarithmic),
        .trigger = port_is(plugin, port, LV2_PORT_PROPS__trigger),
    };
    describe_points(plugin, port, &control, arena);
    return control;
}

static bool add_audio(AudioPort ports[], uint32_t* count, AudioPort port)
{
    if (*count == MAX_STAGE_CHANNELS) {
        return false;
    }
    ports[(*count)++] = port;
    return true;
}

/* False for a port that Quell's plugins do not have. */
static bool add_port(Plugin* plugin, uint32_t index, Arena* arena)
{
    const LilvPort* port = lilv_plugin_get_port_by_index(plugin->lilv, index);
    if (port_is(plugin, port, LV2_CORE__ControlPort) && plugin->control_count < MAX_CONTROLS) {
        plugin->controls[plugin->control_count++] = describe_control(plugin, port, arena);
        return true;
    }
    if (!port_is(plugin, port, LV2_CORE__AudioPort)) {
        return false;
    }
    const AudioPort audio = {copy_text(arena, lilv_port_get_symbol(plugin->lilv, port)), index};
    if (port_is(plugin, port, LV2_CORE__OutputPort)) {
        return add_audio(plugin->out, &plugin->outputs, audio);
    }
    if (port_is(plugin, port, LV2_CORE_PREFIX "isSideChain")) {
        return add_audio(plugin->reference, &plugin->references, audio);
    }
    return add_audio(plugin->primary, &plugin->primaries, audio);
}

typedef struct {
    const Plugin* plugin;
    Preset* preset;
} PresetReader;

static void read_preset_value(const char* symbol, void* data, const void* value, uint32_t size,
                              uint32_t type)
{
    (void)size;
    const PresetReader* reader = data;
    const ControlPort* control = plugin_control(reader->plugin, symbol);
    if (!control) {
        return;
    }
    float* target = &reader->preset->values[control - reader->plugin->controls];
    if (type == urid_of(LV2_ATOM__Float)) {
        *target = *(const float*)value;
    } else if (type == urid_of(LV2_ATOM__Double)) {
        *target = (float)*(const double*)value;
    } else if (type == urid_of(LV2_ATOM__Int) || type == urid_of(LV2_ATOM__Bool)) {
        *target = (float)*(const int32_t*)value;
    }
}

static Preset describe_preset(const Plugin* plugin, const LilvNode* node, Arena* arena)
{
    lilv_world_load_resource(plugin->world, node);
    Preset preset = {
        .uri = copy_text(arena, node),
        .label = text(plugin, node, LILV_NS_RDFS "label", arena),
        .comment = text(plugin, node, LILV_NS_RDFS "comment", arena),
    };
    for (uint32_t i = 0; i < MAX_CONTROLS; ++i) {
        preset.values[i] = NAN;
    }
    LilvState* state = lilv_state_new_from_world(plugin->world, &urid_map, node);
    if (state) {
        lilv_state_emit_port_values(state, read_preset_value, &(PresetReader){plugin, &preset});
        lilv_state_free(state);
    }
    return preset;
}

static int by_label(const void* a, const void* b)
{
    return strcasecmp(((const Preset*)a)->label, ((const Preset*)b)->label);
}

static void describe_presets(Plugin* plugin, Arena* arena)
{
    LilvNode* type = lilv_new_uri(plugin->world, LV2_PRESETS__Preset);
    LilvNodes* nodes = lilv_plugin_get_related(plugin->lilv, type);
    if (nodes && (plugin->presets = ARENA_NEW(arena, Preset, lilv_nodes_size(nodes) + 1))) {
        LILV_FOREACH (nodes, i, nodes) {
            plugin->presets[plugin->preset_count++] =
                describe_preset(plugin, lilv_nodes_get(nodes, i), arena);
        }
        qsort(plugin->presets, plugin->preset_count, sizeof *plugin->presets, by_label);
    }
    lilv_nodes_free(nodes);
    lilv_node_free(type);
}

const Plugin* plugin_describe(LilvWorld* world, const LilvPlugin* lilv, Arena* arena, Error* error)
{
    Plugin* plugin = ARENA_NEW(arena, Plugin, 1);
    if (!plugin) {
        error_set(error, OUT_OF_MEMORY);
        return NULL;
    }
    *plugin = (Plugin){world, lilv, .uri = copy_text(arena, lilv_plugin_get_uri(lilv))};
    plugin->name = strrchr(plugin->uri, ':') ? strrchr(plugin->uri, ':') + 1 : plugin->uri;
    const uint32_t ports = lilv_plugin_get_num_ports(lilv); /* this loads its Turtle */
    plugin->label = text(plugin, lilv_plugin_get_uri(lilv), LILV_NS_DOAP "name", arena);
    plugin->comment = text(plugin, lilv_plugin_get_uri(lilv), LILV_NS_RDFS "comment", arena);
    bool known = true;
    for (uint32_t i = 0; known && i < ports; ++i) {
        known = add_port(plugin, i, arena);
    }
    if (!known || plugin->primaries == 0 || plugin->references > MAX_CHANNELS ||
        plugin->outputs != plugin->primaries) {
        error_set(error, "the bundle's description of %s is damaged, or of another version",
                  plugin->uri);
        return NULL;
    }
    describe_presets(plugin, arena);
    if (arena->failed) {
        error_set(error, OUT_OF_MEMORY);
        return NULL;
    }
    return plugin;
}

const ControlPort* plugin_control(const Plugin* plugin, const char* symbol)
{
    for (uint32_t i = 0; i < plugin->control_count; ++i) {
        if (strcmp(plugin->controls[i].symbol, symbol) == 0) {
            return &plugin->controls[i];
        }
    }
    return NULL;
}

const char* control_label(const ControlPort* control, float value)
{
    for (uint32_t i = 0; i < control->point_count; ++i) {
        if (control->points[i].value == value) {
            return control->points[i].label;
        }
    }
    return NULL;
}
