#include "host-test/cli/report/json.h"

#include "host-test/cli/text/text.h"

#include <math.h>

enum {
    DIGITS = 7 /* as many as a control has */
};

json_t* to_json_text(const char* text)
{
    const Text valid = text_valid(text);
    return json_string(valid.bytes);
}

json_t* to_json_number(double value)
{
    if (!isfinite(value)) {
        return json_null();
    }
    return value == floor(value) && fabs(value) < 1e15 ? json_integer((json_int_t)value)
                                                       : json_real(value);
}

json_t* to_json_values(const Plugin* plugin, const float values[MAX_CONTROLS], bool outputs)
{
    json_t* object = json_object();
    for (uint32_t i = 0; i < plugin->control_count; ++i) {
        if (plugin->controls[i].output == outputs && !isnan(values[i])) {
            json_object_set_new(object, plugin->controls[i].symbol,
                                to_json_number((double)values[i]));
        }
    }
    return object;
}

json_t* to_json_input(const Source* source, uint32_t first_pick, uint32_t count)
{
    json_t* channels = json_array();
    for (uint32_t i = first_pick; i < first_pick + count; ++i) {
        json_array_append_new(channels, json_integer(source->picks[i] + 1));
    }
    return json_pack("{so si so}", "file", to_json_text(source->name), "rate",
                     source->info.samplerate, "channels", channels);
}

json_t* to_json_warnings(const Warnings* warnings)
{
    json_t* list = json_array();
    for (const Warning* item = warnings->items; item < warnings->items + warnings->count; ++item) {
        json_array_append_new(list, json_pack("{ss so}", "code", item->code, "message",
                                              to_json_text(item->text.message)));
    }
    return list;
}

json_t* to_json_take(const Take* take, const char* output, const Warnings* warnings)
{
    const Source* reference = take_reference(take);
    const Layout* layout = &take->layout;
    json_t* object = json_object();
    json_object_set_new(object, "primary", to_json_input(&take->primary, 0, layout->primaries));
    json_object_set_new(
        object, "reference",
        to_json_input(reference, reference->pick_count - layout->references, layout->references));
    json_object_set_new(object, "output", to_json_text(output));
    json_object_set_new(object, "rate", to_json_number(layout->rate));
    json_object_set_new(object, "frames", to_json_number((double)take->primary.position));
    json_object_set_new(object, "warnings", to_json_warnings(warnings));
    return object;
}

bool print_json(json_t* object, Error* error)
{
    json_t* document = json_pack("{ss}", "version", QUELL_VERSION);
    const bool built = json_object_update_new(document, object) == 0;
    if (built) {
        json_dumpf(document, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(DIGITS));
        putchar('\n');
    }
    json_decref(document);
    return built || FAIL(error, OUT_OF_MEMORY);
}
