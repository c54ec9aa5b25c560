/* quell list */
#include "host-test/cli/commands.h"
#include "host-test/cli/controls.h"
#include "host-test/cli/plugins.h"
#include "host-test/cli/report/json.h"

#include <math.h>
#include <string.h>

enum {
    INDENT = 20, /* columns */
    COLUMNS = 79,
    MOST_NAMES = 3, /* of the values that stand in a control's line */
};

typedef struct {
    const Plugin* all[PLUGIN_COUNT];
    const Plugin* chosen;
} Listing;

static void print_wrapped(const char* text)
{
    while (*text) {
        int length = (int)strlen(text);
        if (length > COLUMNS - INDENT) {
            for (length = COLUMNS - INDENT; length > 1 && text[length] != ' ';) {
                --length;
            }
        }
        printf("%*s%.*s\n", INDENT, "", length, text);
        text += length + (text[length] == ' ');
    }
}

static const ControlPort* algorithm_control(const Plugin* plugin)
{
    static const ControlPort none = {0};
    const ControlPort* control = plugin_control(plugin, "algorithm");
    return control ? control : &none;
}

static void print_plugins(const Listing* listing)
{
    puts("Plugins, for --plugin NAME:");
    for (PluginId id = 0; id < PLUGIN_COUNT; ++id) {
        printf("  %-*s %s\n", INDENT - 3, listing->all[id]->name, listing->all[id]->label);
        print_wrapped(listing->all[id]->comment);
    }
}

static void print_algorithms(const Listing* listing)
{
    const ControlPort* control = algorithm_control(listing->chosen);
    puts(control->point_count > 0 ? "Algorithms, for --algorithm NAME or NUMBER:"
                                  : "It has no choice of algorithm.");
    for (uint32_t i = 0; i < control->point_count; ++i) {
        const ScalePoint* point = &control->points[i];
        printf("  %2.0f  %s%s\n", (double)point->value, point->label,
               point->value == control->initial ? " (default)" : "");
    }
}

static void print_range(const ControlPort* control)
{
    if (control->toggled) {
        printf("on or off");
    } else if (control->enumeration && control->point_count <= MOST_NAMES) {
        for (uint32_t i = 0; i < control->point_count; ++i) {
            const char* gap = i + 1 == control->point_count ? " or " : ", ";
            printf("%s%s", i > 0 ? gap : "", control->points[i].label);
        }
    } else {
        printf("%g to %g%s%s", (double)control->minimum, (double)control->maximum,
               *control->unit ? " " : "", control->unit);
    }
}

static void print_controls(const Listing* listing)
{
    const Plugin* plugin = listing->chosen;
    puts("Controls, for --set SYMBOL=VALUE:");
    for (uint32_t i = 0; i < plugin->control_count; ++i) {
        const ControlPort* control = &plugin->controls[i];
        if (!control->output) {
            const Text initial = control_format(control, control->initial);
            printf("  %-*s ", INDENT - 3, control->symbol);
            print_range(control);
            printf(", default %s", initial.bytes);
            if (!text_same_name(control->name, control->symbol)) {
                printf("; also named \"%s\"", control->name);
            }
            putchar('\n');
            print_wrapped(control->comment);
        }
    }
}

static void print_presets(const Listing* listing)
{
    const Plugin* plugin = listing->chosen;
    puts(plugin->preset_count > 0 ? "Presets, for --preset NAME:" : "It needs no preset.");
    for (uint32_t i = 0; i < plugin->preset_count; ++i) {
        const Preset* preset = &plugin->presets[i];
        printf("  %-*s %s\n", INDENT - 3, preset_short_name(preset), preset->label);
        print_wrapped(preset->comment);
    }
}

static json_t* to_json_points(const ControlPort* control)
{
    json_t* list = json_array();
    for (uint32_t i = 0; i < control->point_count; ++i) {
        json_array_append_new(list, json_pack("{so so}", "value",
                                              to_json_number((double)control->points[i].value),
                                              "name", to_json_text(control->points[i].label)));
    }
    return list;
}

static json_t* to_json_algorithms(const Listing* listing)
{
    return to_json_points(algorithm_control(listing->chosen));
}

static json_t* to_json_plugins(const Listing* listing)
{
    json_t* list = json_array();
    for (PluginId id = 0; id < PLUGIN_COUNT; ++id) {
        const Plugin* at = listing->all[id];
        json_array_append_new(list, json_pack("{ss ss ss ss}", "name", at->name, "label", at->label,
                                              "uri", at->uri, "description", at->comment));
    }
    return list;
}

static json_t* to_json_control(const ControlPort* control)
{
    json_t* object = json_pack("{ss ss ss ss sb}", "symbol", control->symbol, "name", control->name,
                               "description", control->comment, "unit", control->unit, "reading",
                               control->output);
    json_object_set_new(object, "minimum", to_json_number((double)control->minimum));
    json_object_set_new(object, "maximum", to_json_number((double)control->maximum));
    json_object_set_new(object, "default", to_json_number((double)control->initial));
    json_object_set_new(object, "named_values", to_json_points(control));
    return object;
}

static json_t* to_json_controls(const Listing* listing)
{
    const Plugin* plugin = listing->chosen;
    json_t* list = json_array();
    for (uint32_t i = 0; i < plugin->control_count; ++i) {
        json_array_append_new(list, to_json_control(&plugin->controls[i]));
    }
    return list;
}

static json_t* to_json_presets(const Listing* listing)
{
    const Plugin* plugin = listing->chosen;
    json_t* list = json_array();
    for (const Preset* at = plugin->presets; at < plugin->presets + plugin->preset_count; ++at) {
        json_array_append_new(list,
                              json_pack("{ss ss ss ss so}", "name", preset_short_name(at), "label",
                                        at->label, "uri", at->uri, "description", at->comment,
                                        "controls", to_json_values(plugin, at->values, false)));
    }
    return list;
}

static const struct {
    const char* name;
    void (*print)(const Listing* listing);
    json_t* (*to_json)(const Listing* listing);
} TOPICS[] = {
    {"plugins", print_plugins, to_json_plugins},
    {"algorithms", print_algorithms, to_json_algorithms},
    {"controls", print_controls, to_json_controls},
    {"presets", print_presets, to_json_presets},
};

static bool describe(Listing* listing, const Options* options, Bundle* bundle, Error* error)
{
    JobId job = JOB_ECHO;
    if (!plugins_choose_job(options, &job, error)) {
        return false;
    }
    for (PluginId id = 0; id < PLUGIN_COUNT; ++id) {
        listing->all[id] = bundle_find(bundle, id, error);
        if (!listing->all[id]) {
            return false;
        }
    }
    listing->chosen = plugins_choose(bundle, options, &(Layout){0, 1, 1}, error);
    return listing->chosen != NULL;
}

bool command_list(const Options* options, Bundle* bundle, Error* error)
{
    Listing listing;
    if (!describe(&listing, options, bundle, error)) {
        return false;
    }
    const char* wanted = options->files.count > 0 ? options->files.items[0] : NULL;
    json_t* root = json_object();
    uint32_t shown = 0;
    for (size_t i = 0; i < sizeof TOPICS / sizeof *TOPICS; ++i) {
        if (wanted && !text_same_name(wanted, TOPICS[i].name)) {
            continue;
        }
        if (options->json) {
            json_object_set_new(root, TOPICS[i].name, TOPICS[i].to_json(&listing));
        } else {
            fputs(shown > 0 ? "\n" : "", stdout);
            TOPICS[i].print(&listing);
        }
        ++shown;
    }
    if (options->json && shown > 0) {
        return print_json(root, error);
    }
    json_decref(root);
    return shown > 0 ||
           FAIL(error, "cannot list '%s': choose plugins, algorithms, controls or presets", wanted);
}
