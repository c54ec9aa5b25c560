#include "host-test/cli/report/rack_summary.h"

#include "host-test/cli/hosting.h"
#include "host-test/cli/plugins.h"
#include "host-test/cli/readings.h"
#include "host-test/cli/report/json.h"

static const char* cause_of_nothing(const Instance* instance)
{
    if (instance_get(instance, "enabled") <= 0) {
        return "add --set enabled=on";
    }
    if (instance_get(instance, "adapt") <= 0) {
        return "add --set adapt=on";
    }
    if (instance_get(instance, "mains") > 0) {
        return "no hum was found on that supply: add --set mains=automatic";
    }
    return plugins_job(instance->plugin) == JOB_HUM ? "no hum of a 50 or 60 Hz supply was found"
                                                    : "no microphone was found in another";
}

void rack_advise(const Rack* rack, const Levels* levels, Warnings* warnings)
{
    const Instance* instance = rack->instances[0];
    if (plugins_job(instance->plugin) == JOB_FEEDBACK) {
        WARN(warnings, "no-loop",
             "feedback is cancelled only live, where the output reaches the loudspeaker: this is "
             "how the plugin sounds, and a recorded howl stays");
    } else if (slice_db(&levels->whole, TRACK_REMOVED) <= SILENCE_DB) {
        WARN(warnings, "nothing-removed", "nothing was removed: %s", cause_of_nothing(instance));
    }
}

void rack_summary_print(const Summary* summary, const Rack* rack)
{
    summary_print_output(summary->out, summary->levels);
    for (uint32_t i = 0; i < rack->count; ++i) {
        const Instance* instance = rack->instances[i];
        const Text readings = readings_format(instance->plugin, instance->values);
        if (rack->count > 1) {
            printf("  Channel %u at", summary->take->primary.picks[i] + 1);
        } else {
            printf("  At");
        }
        printf(" the end: %s  %s\n", hosting_label(instance, "status"), readings.bytes);
    }
}

bool rack_summary_print_json(const Summary* summary, const Rack* rack, Error* error)
{
    json_t* each = json_array();
    for (uint32_t i = 0; i < rack->count; ++i) {
        const Instance* instance = rack->instances[i];
        json_array_append_new(each, to_json_values(instance->plugin, instance->values, true));
    }
    json_t* root = summary_to_json_with_plugin(summary);
    json_object_del(root, "reference");
    json_object_set_new(root, "instances", each);
    return print_json(root, error);
}
