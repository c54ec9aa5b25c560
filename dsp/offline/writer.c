#include "dsp/offline/writer.h"

#include "dsp/offline/hindsight/suppression.h"

#include <math.h>
#include <string.h>

enum {
    BLOCK = 1 << 20, /* frames; the suppressor measures the residual over one */
    FADE = 1024,     /* frames from one block's estimate to the next's */
    MUTED = 128,     /* zeros in a row that are no signal's crossing, but a closed microphone */
};

ResultWriter writer_make(Arena* arena, Work* work, const Transforms* transforms,
                         const Recording* recording, Destination destination, double suppress_db)
{
    const size_t frames = (size_t)min_i64(BLOCK, (int64_t)recording->frames);
    const size_t channels = recording->channels;
    return (ResultWriter){
        .work = work,
        .transforms = transforms,
        .recording = recording,
        .destination = destination,
        .depth = pow(10, -suppress_db / 20),
        .kept = ARENA_NEW(arena, float, frames* channels),
        .removed = ARENA_NEW(arena, float, frames* channels),
        .channel = ARENA_NEW(arena, float, frames + FADE),
        .fading = ARENA_NEW(arena, float, FADE* channels),
    };
}

static void add_residual(const ResultWriter* self, const Estimate* estimate, uint32_t channel,
                         Range frames)
{
    const Range wider = widened(frames, suppression_margin(self->transforms));
    const uint32_t length = (uint32_t)length_of(wider);
    Arena arena = {0};
    float* echo = ARENA_NEW(&arena, float, length);
    float* error = ARENA_NEW(&arena, float, length);
    if (work_has_memory(self->work, &arena)) {
        estimate->read(estimate->context, channel, wider, echo);
        work_read_channel(self->work, self->recording, channel, wider.first, length, error);
        for (uint32_t n = 0; n < length; ++n) {
            error[n] -= echo[n];
        }
        suppression_add(self->work, self->transforms, error, echo, length, self->depth,
                        self->channel);
    }
    arena_free(&arena);
}

static void estimate_channel(const ResultWriter* self, const Estimate* estimate, uint32_t channel,
                             Range frames)
{
    const int64_t count = length_of(frames);
    const Range longer = {frames.first, frames.end + FADE};
    float* fading = self->fading + channel * FADE;
    estimate->read(estimate->context, channel, longer, self->channel);
    if (self->depth < 1) {
        add_residual(self, estimate, channel, longer);
    }
    for (int n = 0; n < FADE && frames.first > 0; ++n) {
        self->channel[n] += (fading[n] - self->channel[n]) * (float)(FADE - n) / FADE;
    }
    memcpy(fading, self->channel + count, FADE * sizeof(float));
}

static void spare_silence(const float* primary, size_t stride, size_t count, float* removed)
{
    size_t zeros = 0;
    for (size_t n = 0; n <= count; ++n) {
        if (n < count && primary[n * stride] == 0) {
            ++zeros;
            continue;
        }
        if (zeros >= MUTED) {
            memset(removed + n - zeros, 0, zeros * sizeof(float));
        }
        zeros = 0;
    }
}

static void subtract_channel(ResultWriter* self, size_t channel, size_t count)
{
    const size_t stride = self->recording->channels;
    float* kept = self->kept + channel;
    spare_silence(kept, stride, count, self->channel);
    for (size_t n = 0; n < count; ++n, kept += stride) {
        if (self->channel[n] != 0 && isfinite(self->channel[n])) {
            self->removed[n * stride + channel] = self->channel[n];
            self->before += (double)*kept * (double)*kept;
            *kept -= self->channel[n];
            self->after += (double)*kept * (double)*kept;
        }
    }
}

void writer_write(ResultWriter* self, const Estimate* estimate, int64_t end)
{
    const Range frames = {self->written, end};
    self->written = max_i64(self->written, end);
    Work* work = self->work;
    const Recording* primary = self->recording;
    const uint32_t blocks = parts_of(frames, BLOCK);
    for (uint32_t b = 0; b < blocks && work_goes_on(work); ++b) {
        const Range block = part_of(frames, (length_of(frames) + blocks - 1) / blocks, b);
        const uint32_t count = (uint32_t)length_of(block);
        work_read(work, primary, block.first, count, self->kept);
        memset(self->removed, 0, (size_t)count * primary->channels * sizeof(float));
        for (uint32_t c = 0; estimate && c < primary->channels; ++c) {
            estimate_channel(self, estimate, c, block);
            subtract_channel(self, c, count);
        }
        work_advance(work, work->done);
        if (work_goes_on(work) &&
            !self->destination.write(self->destination.context, self->kept, self->removed, count)) {
            work_fail(work, WORK_WRITE_FAILED);
        }
    }
}
