/* debleed_run() on a long talk of four people, which is made as it is read. Each speaks for 3.3 s,
 * and the next begins after 2.5 s. */
#include "dsp/offline/debleed.h"
#include "dsp/offline/frames.h"
#include "host-test/bench/cases.h"
#include "host-test/bench/long_run.h"
#include "host-test/tests/support/signals.h"

#include <math.h>
#include <string.h>

enum {
    SEATS = 4,
    CLIPS = 5, /* of each talker */
    CLIP_S = 4,
    TURN = 120011, /* frames */
    HISS = 1 << 19,
    PART = 1024, /* frames that are scored at once */
};

typedef struct {
    Signal heard[SEATS][CLIPS][SEATS]; /* [talker][clip][microphone] */
    Signal hiss;
    int64_t written;
    double bleed[SEATS], error[SEATS]; /* energies */
} Talk;

/* Interleaved. The talker is any but the last one. */
static void take_voices(const Talk* talk, Range frames, bool own, float* samples)
{
    memset(samples, 0, (size_t)length_of(frames) * SEATS * sizeof(float));
    for (int64_t turn = max_i64(frames.first / TURN - 1, 0); turn * TURN < frames.end; ++turn) {
        uint64_t state = ((uint64_t)turn + 1) * 0x9E3779B97F4A7C15U;
        const int64_t talker = turn % 2 * 2 + (random_uniform(&state) < 0.5);
        const Signal* clip = talk->heard[talker][(int)(random_uniform(&state) * CLIPS) % CLIPS];
        const Range common =
            overlap(frames, shifted((Range){0, (int64_t)clip->frames}, turn * TURN));
        for (int64_t m = 0; m < SEATS; ++m) {
            for (int64_t n = common.first; (own || m != talker) && n < common.end; ++n) {
                samples[(n - frames.first) * SEATS + m] += clip[m].samples[n - turn * TURN];
            }
        }
    }
}

static bool read_talk(void* context, uint64_t first, uint32_t count, float* samples)
{
    const Talk* talk = context;
    take_voices(talk, (Range){(int64_t)first, (int64_t)first + count}, true, samples);
    for (uint32_t i = 0; i < count * SEATS; ++i) {
        samples[i] += talk->hiss.samples[(first * SEATS + i) % HISS];
    }
    return true;
}

static bool score(void* context, const float* kept, const float* removed, uint32_t count)
{
    (void)kept;
    Talk* talk = context;
    const Range frames = {talk->written, talk->written + count};
    for (uint32_t p = 0; p < parts_of(frames, PART); ++p) {
        float bleed[PART * SEATS] = {0};
        take_voices(talk, part_of(frames, PART, p), false, bleed);
        for (int64_t i = 0; i < length_of(part_of(frames, PART, p)) * SEATS; ++i, ++removed) {
            talk->bleed[i % SEATS] += (double)(bleed[i] * bleed[i]);
            talk->error[i % SEATS] += (double)((bleed[i] - *removed) * (bleed[i] - *removed));
        }
    }
    talk->written += count;
    return true;
}

static void* prepare(void)
{
    static Talk talk;
    talk.hiss = scaled(white_noise(RATE, 11, 1), -55);
    for (uint64_t i = 0; i < SEATS * CLIPS; ++i) {
        const uint64_t talker = i / CLIPS;
        const Signal dry = spliced(without_rumble(voice(RATE, CLIP_S, i + 1)),
                                   silence(RATE, CLIP_S), CLIP_S - 0.7);
        for (uint64_t m = 0; m < SEATS; ++m) {
            talk.heard[talker][i % CLIPS][m] =
                m == talker ? dry
                            : convolved(dry, scaled(room(RATE, 0.5, talker * SEATS + m), -14));
        }
    }
    return &talk;
}

/* The worst microphone counts. */
static CleanStatus run(void* prepared, uint64_t frames, double* removed_db)
{
    Talk* talk = prepared;
    const DebleedJob job = {.recorders = {{.recording = {read_talk, talk, frames, SEATS},
                                           .destination = {score, talk}}},
                            .recorder_count = 1,
                            .options = {.rate = RATE, .threads = LONG_RUN_THREADS}};
    DebleedFindings findings;
    const CleanStatus status = debleed_run(&job, &findings);
    *removed_db = HUGE_VAL;
    for (int m = 0; m < SEATS; ++m) {
        *removed_db = fmin(*removed_db, 10 * log10(talk->bleed[m] / talk->error[m]));
    }
    return status;
}

void bench_debleed(void)
{
    long_run_print(&(LongRun){
        "quell debleed, four microphones at 48 kHz", "DEBLEED_MINUTES", {2, 6}, prepare, run});
}
