/* A file at a lower rate than the others is resampled for the work, but only what is removed is
 * resampled back. So its own sound never passes through a filter. */
#include "host-test/cli/debleed/reel.h"

#include "host-test/cli/debleed/folder.h"
#include "host-test/cli/files/picks.h"
#include "host-test/cli/files/resampling.h"

#include <string.h>

_Static_assert((int)DEBLEED_MAX_MICROPHONES <= (int)MAX_PICKS, "one file may hold them all");

bool reel_open(Reel* self, const Options* options, uint32_t index, Error* error)
{
    Source* source = &self->source;
    const Role role = {"mic", options->mic_channels, options->mic_track, DEBLEED_MAX_MICROPHONES,
                       .by_track = options->files.count > 1};
    Picks picks;
    if (!source_open(source, options->files.items[index], error) ||
        !picks_of_own_file(&picks, &role, source, error)) {
        return false;
    }
    for (uint32_t i = 0; i < picks.count; ++i) {
        source_pick(source, picks.channels[i]);
    }
    source_follow_pick(source);
    return source_check_rate(source, error);
}

void reel_close(Reel* self)
{
    if (self->lowerer) {
        soxr_delete(self->lowerer);
    }
    sink_close(&self->results.out);
    sink_close(&self->results.removed);
    spool_close(&self->spool);
    spool_close(&self->raised);
    source_close(&self->source);
}

static bool open_sink(Reel* self, Sink* sink, const char* given, char name[PATH_MAX],
                      const Options* options, Error* error)
{
    Output* output = folder_place(given, &self->source, options, name, error)
                         ? output_open(name, options, error)
                         : NULL;
    return output && sink_open_any(sink, output, &self->source, self->source.pick_count, error);
}

bool reel_prepare(Reel* self, const Options* options, double rate, Error* error)
{
    const Source* source = &self->source;
    const uint32_t channels = source->pick_count;
    const double own_rate = source->info.samplerate;
    Results* results = &self->results;
    for (uint32_t c = 0; c < channels; ++c) {
        levels_begin(&self->levels[c], &(Layout){own_rate, 1, 0});
    }
    return open_sink(self, &results->out, options->output, self->out_name, options, error) &&
           (!options->removed || open_sink(self, &results->removed, options->removed,
                                           self->removed_name, options, error)) &&
           spool_open(&self->spool, source, channels, own_rate, CLEAN_MAX_HOURS, error) &&
           (rate == own_rate ||
            (spool_open(&self->raised, source, channels, rate, CLEAN_MAX_HOURS, error) &&
             (self->lowerer = steep_resampler(rate, own_rate, channels, source->name, error))));
}

bool reel_read(Reel* self, bool quiet, Error* error)
{
    if (!spools_fill(&self->spool, 1, &self->source, quiet, error)) {
        return false;
    }
    spool_trim_to_lead(&self->spool, &self->source);
    return !self->lowerer || spool_resample(&self->raised, &self->spool, error);
}

static void measure(Reel* self, const Block* block)
{
    Block* single = &self->blocks[1];
    single->frames = block->frames;
    for (uint32_t c = 0; c < self->source.pick_count; ++c) {
        for (Track track = 0; track < TRACK_COUNT; ++track) {
            memcpy(single->samples[track][0], block->samples[track][c],
                   block->frames * sizeof(float));
        }
        levels_add(&self->levels[c], single);
        self->changed |= self->levels[c].whole.energy[TRACK_REMOVED] > 0;
    }
}

static bool write_frames(void* context, const float* kept, const float* removed, uint32_t count)
{
    Reel* self = context;
    Block* block = self->blocks;
    const size_t channels = self->source.pick_count;
    bool good = true;
    for (uint32_t done = 0; good && done < count; done += block->frames) {
        results_fill(block, kept + done * channels, removed + done * channels, count - done,
                     self->source.pick_count);
        measure(self, block);
        good = results_write(&self->results, block, TRACK_CLEANED, self->error);
    }
    return good;
}

static uint64_t frames_left(const Reel* self)
{
    return self->spool.recording.frames - self->results.out.frames;
}

static bool subtract(void* context, float* removed, size_t frames, Error* error)
{
    Reel* self = context;
    const Recording* own = &self->spool.recording;
    const uint32_t count = (uint32_t)fmin((double)frames, (double)frames_left(self));
    float kept[BLOCK * MAX_PICKS];
    if (!own->read(own->context, self->results.out.frames, count, kept)) {
        return spool_check(&self->spool, error);
    }
    for (uint32_t i = 0; i < count * own->channels; ++i) {
        kept[i] -= removed[i];
    }
    return write_frames(self, kept, removed, count);
}

static bool lower(Reel* self, const float* removed, uint32_t count)
{
    const Resampling lowering = {self->lowerer, self->source.pick_count, self->source.name,
                                 subtract, self};
    return resampling_push(lowering, removed, count, self->error);
}

static bool write_lowered(void* context, const float* kept, const float* removed, uint32_t count)
{
    (void)kept;
    return lower(context, removed, count);
}

Recorder reel_recorder(Reel* self, Block blocks[2], Error* error)
{
    self->blocks = blocks;
    self->error = error;
    return (Recorder){.recording = self->lowerer ? self->raised.recording : self->spool.recording,
                      .destination = {self->lowerer ? write_lowered : write_frames, self}};
}

bool reel_check(const Reel* self, Error* error)
{
    return spool_check(&self->spool, error) && spool_check(&self->raised, error);
}

/* Rounding may have lost the last frame on the way up and down. */
static bool finish_lowering(Reel* self, Error* error)
{
    float nothing[MAX_PICKS] = {0};
    bool good = lower(self, NULL, 0);
    while (good && frames_left(self) > 0) {
        good = subtract(self, nothing, 1, error);
    }
    return good;
}

bool reel_finish(Reel* self, Error* error)
{
    return (!self->lowerer || finish_lowering(self, error)) &&
           (self->changed || sink_keep_original(&self->results.out, error)) &&
           results_finish(&self->results, error);
}
