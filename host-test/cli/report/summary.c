#include "host-test/cli/report/summary.h"

#include "host-test/cli/hosting.h"
#include "host-test/cli/report/json.h"
#include "host-test/cli/text/text.h"

#include <math.h>

static const struct {
    Track track;
    const char* name;
} TRACKS[] = {{TRACK_PRIMARY, "primary"},
              {TRACK_REFERENCE, "reference"},
              {TRACK_REMOVED, "removed"},
              {TRACK_CLEANED, "cleaned"}};

static void print_levels(const Levels* levels)
{
    const Slice* whole = &levels->whole;
    for (size_t i = 0; i < sizeof TRACKS / sizeof *TRACKS; ++i) {
        if (track_channels(&levels->layout, TRACKS[i].track) == 0) {
            continue;
        }
        const double level = slice_db(whole, TRACKS[i].track);
        if (level > SILENCE_DB) {
            printf("  %-10s %6.1f dBFS\n", TRACKS[i].name, level);
        } else {
            printf("  %-10s silent\n", TRACKS[i].name);
        }
    }
}

/* Rounded for "%.1f", which would print a small negative value as -0.0. */
static double tenths(double value)
{
    return round(10 * value) / 10 + 0;
}

void summary_print_file(const Sink* out)
{
    const Text name = text_printable(out->output->name);
    char channels[32];
    snprintf(channels, sizeof channels, "%u channels", out->channels);
    printf("%s: %.1f s, %d Hz, %s, %s\n", name.bytes, (double)out->frames / out->given_rate,
           out->format.rate,
           out->channels > 2    ? channels
           : out->channels == 1 ? "mono"
                                : "stereo",
           out->encoding);
}

void summary_print_output(const Sink* out, const Levels* levels)
{
    summary_print_file(out);
    print_levels(levels);
    printf("  %-10s %6.1f dB overall, %.1f dB in the best second\n", "reduction",
           tenths(slice_reduction_db(&levels->whole)), tenths(levels_best_db(levels)));
}

void summary_print(const Summary* summary)
{
    const Instance* instance = summary->instance;
    summary_print_output(summary->out, summary->levels);
    printf("  %s, %.0f taps. At the end: %s, lag %.1f ms, drift %.1f ppm\n",
           hosting_label(instance, "algorithm"), (double)instance_get(instance, "taps"),
           hosting_label(instance, "status"), tenths((double)instance_get(instance, "lag")),
           tenths((double)instance_get(instance, "drift")));
}

void summary_add_levels(const Levels* levels, json_t* object)
{
    json_t* tracks = json_object();
    for (size_t i = 0; i < sizeof TRACKS / sizeof *TRACKS; ++i) {
        const double level = slice_db(&levels->whole, TRACKS[i].track);
        if (track_channels(&levels->layout, TRACKS[i].track) > 0) {
            json_object_set_new(tracks, TRACKS[i].name,
                                level > SILENCE_DB ? to_json_number(level) : json_null());
        }
    }
    json_object_set_new(object, "reduction_db", to_json_number(slice_reduction_db(&levels->whole)));
    json_object_set_new(object, "best_second_db", to_json_number(levels_best_db(levels)));
    json_object_set_new(object, "levels_dbfs", tracks);
}

json_t* summary_to_json(const Summary* summary)
{
    json_t* root = to_json_take(summary->take, summary->out->output->name, summary->warnings);
    json_object_set_new(root, "frames", to_json_number((double)summary->out->frames));
    summary_add_levels(summary->levels, root);
    json_object_set_new(root, "clipped_samples", to_json_number((double)summary->out->clipped));
    return root;
}

json_t* summary_to_json_with_plugin(const Summary* summary)
{
    const Instance* instance = summary->instance;
    json_t* root = summary_to_json(summary);
    json_object_set_new(root, "plugin", to_json_text(instance->plugin->uri));
    json_object_set_new(root, "controls",
                        to_json_values(instance->plugin, instance->values, false));
    json_object_set_new(root, "readings", to_json_values(instance->plugin, instance->values, true));
    return root;
}

bool summary_print_json(const Summary* summary, Error* error)
{
    return print_json(summary_to_json_with_plugin(summary), error);
}
