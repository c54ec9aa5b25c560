/* The time and memory that clean_run() takes on long recordings, which are made as they are read.
 * CLEAN_MINUTES=180 measures that length in place of the usual ones. */
#include "dsp/offline/clean.h"
#include "dsp/offline/frames.h"
#include "host-test/bench/cases.h"
#include "host-test/bench/long_run.h"
#include "host-test/tests/support/signals.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    CLIPS = 12,
    CLIP_S = 4,
    OFFSET = 7 * RATE, /* of the primary in the reference */
};

/* Clips follow each other at random in layers of different periods, so the sum never repeats. */
static const int64_t PERIODS[] = {144007, 158021, 131009, 150001};

typedef struct {
    Signal dry[CLIPS], wet[CLIPS], hiss;
    int64_t written;
    double echo, error; /* energies */
} Playback;

static void add_layer(const Signal clips[CLIPS], uint64_t layer, Range frames, float* samples)
{
    const int64_t period = PERIODS[layer];
    for (int64_t slot = max_i64(frames.first / period - 1, 0); slot * period < frames.end; ++slot) {
        uint64_t state = ((uint64_t)slot * 4 + layer + 1) * 0x9E3779B97F4A7C15U;
        const Signal* clip = &clips[(int)(random_uniform(&state) * CLIPS) % CLIPS];
        const Range common =
            overlap(frames, shifted((Range){0, (int64_t)clip->frames}, slot * period));
        for (int64_t n = common.first; n < common.end; ++n) {
            samples[n - frames.first] += clip->samples[n - slot * period];
        }
    }
}

static void take_far_end(const Signal clips[CLIPS], int64_t first, uint32_t count, float* samples)
{
    memset(samples, 0, count * sizeof(float));
    for (uint64_t layer = 0; layer < 3; ++layer) {
        add_layer(clips, layer, (Range){first, first + count}, samples);
    }
}

static bool read_reference(void* context, uint64_t first, uint32_t count, float* samples)
{
    take_far_end(((const Playback*)context)->dry, (int64_t)first, count, samples);
    return true;
}

static bool read_primary(void* context, uint64_t first, uint32_t count, float* samples)
{
    const Playback* tape = context;
    take_far_end(tape->wet, (int64_t)first + OFFSET, count, samples);
    add_layer(tape->dry, 3, (Range){(int64_t)first, (int64_t)first + count}, samples);
    for (uint32_t n = 0; n < count; ++n) {
        samples[n] += tape->hiss.samples[(first + n) % (1U << 19)];
    }
    return true;
}

static bool score(void* context, const float* kept, const float* removed, uint32_t count)
{
    (void)kept;
    Playback* tape = context;
    float* echo = malloc(count * sizeof(float));
    if (!echo) {
        return false;
    }
    take_far_end(tape->wet, tape->written + OFFSET, count, echo);
    for (uint32_t n = 0; n < count; ++n) {
        tape->echo += (double)(echo[n] * echo[n]);
        tape->error += (double)((echo[n] - removed[n]) * (echo[n] - removed[n]));
    }
    tape->written += count;
    free(echo);
    return true;
}

static void* prepare(void)
{
    static Playback tape;
    tape.hiss = scaled(white_noise(RATE, 11, 1), -50);
    const Signal response = room(RATE, 0.5, 1);
    for (uint64_t i = 0; i < CLIPS; ++i) {
        const Signal clip = without_rumble(voice(RATE, CLIP_S, i + 1));
        tape.dry[i] = spliced(clip, silence(RATE, CLIP_S), CLIP_S - 0.7);
        tape.wet[i] = convolved(tape.dry[i], response);
    }
    return &tape;
}

static CleanStatus run(void* prepared, uint64_t frames, double* removed_db)
{
    Playback* tape = prepared;
    const CleanJob job = {{read_primary, tape, frames, 1},
                          {read_reference, tape, frames + OFFSET, 1},
                          {.rate = RATE, .threads = LONG_RUN_THREADS},
                          {score, tape},
                          {NULL, NULL}};
    CleanFindings findings;
    const CleanStatus status = clean_run(&job, &findings);
    clean_findings_free(&findings);
    *removed_db = 10 * log10(tape->echo / tape->error);
    return status;
}

void bench_hindsight(void)
{
    long_run_print(
        &(LongRun){"quell clean, 48 kHz mono", "CLEAN_MINUTES", {2.5, 10}, prepare, run});
}
