#include "host-test/cli/debleed/account.h"
#include "host-test/cli/report/json.h"
#include "host-test/cli/report/summary.h"

static json_t* file_to_json(const Reel* reel, const RecorderFindings* found)
{
    const Sink* out = &reel->results.out;
    json_t* object = to_json_input(&reel->source, 0, reel->source.pick_count);
    json_object_update_new(
        object, json_pack("{so so so sb so so so}", "output", to_json_text(out->output->name),
                          "frames", to_json_number((double)out->frames), "clipped_samples",
                          to_json_number((double)out->clipped), "found", found->matched, "start_s",
                          to_json_number(found->start_s), "speed", to_json_number(found->speed),
                          "breaks", to_json_number(found->breaks)));
    return object;
}

static json_t* microphone_to_json(const Account* self, uint32_t into)
{
    json_t* leaks = json_array();
    json_t* twins = json_array();
    for (uint32_t from = 0; from < self->count; ++from) {
        const LeakFindings* leak = &self->findings.leaks[into][from];
        if (leak->heard) {
            json_array_append_new(leaks, json_pack("{si so so}", "from", (int)from + 1, "before_db",
                                                   to_json_number(leak->before_db), "after_db",
                                                   to_json_number(leak->after_db)));
        }
        if (leak->twins) {
            json_array_append_new(twins, json_integer(from + 1));
        }
    }
    const Levels* levels = account_levels(self, into);
    json_t* object = json_pack("{so so so}", "name", to_json_text(account_name(self, into).bytes),
                               "leaks", leaks, "twins", twins);
    summary_add_levels(levels, object);
    return object;
}

bool account_print_json(const Account* self, Error* error)
{
    json_t* files = json_array();
    json_t* microphones = json_array();
    for (uint32_t r = 0; r < self->reel_count; ++r) {
        json_array_append_new(files, file_to_json(&self->reels[r], &self->findings.recorders[r]));
    }
    for (uint32_t into = 0; into < self->count; ++into) {
        json_array_append_new(microphones, microphone_to_json(self, into));
    }
    return print_json(json_pack("{so si so so}", "files", files, "leader",
                                (int)self->findings.leader + 1, "microphones", microphones,
                                "warnings", to_json_warnings(&self->warnings)),
                      error);
}
