/* The stages as parts: wired into a job of another shape than the echo canceller's. */
#include "dsp/adapt/learner.h"
#include "dsp/base/fft.h"
#include "dsp/base/float_mode.h"
#include "dsp/output/outlet.h"
#include "host-test/tests/support/signals.h"
#include "host-test/tests/support/suite.h"

#include <string.h>

enum {
    PRIMARIES = 8,
    REFERENCES = 7,
    ORDER = 1024
};

static const Layout LAYOUT = {8000, PRIMARIES, REFERENCES};
static const double START_S = 5; /* of silence, which stands for the histories */
static const double END_S = 10;

/* A convolver, a learner and an outlet, with no aligner. */
typedef struct {
    Convolver* convolver;
    Stft stft;
    Learner learner;
    Outlet outlet;
    Settings settings;
    Signal reference[REFERENCES], primary[PRIMARIES], estimate[PRIMARIES], out[PRIMARIES];
} Job;

static void make_signals(Job* job)
{
    for (uint32_t r = 0; r < REFERENCES; ++r) {
        job->reference[r] = delayed(white_noise(LAYOUT.rate, END_S, r + 1), START_S);
    }
    for (uint32_t p = 0; p < PRIMARIES; ++p) {
        job->primary[p] = silence(LAYOUT.rate, END_S);
        for (uint32_t r = 0; r < REFERENCES; ++r) {
            job->primary[p] =
                mixed(job->primary[p], delayed(job->reference[r], 0.001 * (1 + p + 3 * r)));
        }
        job->estimate[p] = silence(LAYOUT.rate, END_S);
        job->out[p] = silence(LAYOUT.rate, END_S);
    }
}

static void play_tick(Job* job, size_t start, uint64_t time)
{
    Span tick = {.time = time, .frames = TICK};
    float* estimate[PRIMARIES];
    for (uint32_t r = 0; r < REFERENCES; ++r) {
        tick.reference[r] = job->reference[r].samples + start + time;
    }
    for (uint32_t p = 0; p < PRIMARIES; ++p) {
        tick.primary[p] = job->primary[p].samples + start + time;
        tick.estimate[p] = estimate[p] = job->estimate[p].samples + start + time;
    }
    outlet_begin_tick(&job->outlet, &job->settings, (Fades){0});
    learner_begin_tick(&job->learner, &job->settings, &job->settings);
    convolver_process(job->convolver, &tick, estimate);
    float tracked[PRIMARIES][TICK];
    for (uint32_t p = 0; p < PRIMARIES; ++p) {
        estimate[p] = tracked[p];
    }
    learner_process(&job->learner, &tick, 0, estimate);
    for (uint32_t p = 0; p < PRIMARIES; ++p) {
        outlet_admit(&job->outlet, p, tick.primary[p], TICK);
        memcpy(
            job->out[p].samples + start + time,
            outlet_process(&job->outlet, &tick, p, estimate[p], learner_findings(&job->learner, p)),
            TICK * sizeof(float));
    }
    learner_end_tick(&job->learner, &tick);
    outlet_end_tick(&job->outlet, &tick, &(Levels){0});
}

START_TEST(eight_primaries_learn_seven_references_each)
{
    Arena arena = {0};
    ck_assert(fft_acquire());
    Job job = {.convolver = convolver_new(&arena, &LAYOUT, ORDER, isa_select()),
               .outlet = outlet_make(&arena, &LAYOUT),
               .settings = DEFAULT_SETTINGS};
    job.settings.order = ORDER;
    job.stft = stft_make(&arena, LAYOUT.rate, isa_select());
    job.learner = learner_make(&arena, &LAYOUT, isa_select(), &job.stft, job.convolver);
    convolver_restart(job.convolver);
    outlet_restart(&job.outlet, &job.settings);
    learner_restart(&job.learner, &job.settings);
    make_signals(&job);

    const size_t start = (size_t)(START_S * LAYOUT.rate);
    const FloatMode before = float_mode_exchange(FLOAT_MODE_FLUSH);
    for (size_t time = 0; start + time + TICK <= job.out[0].frames; time += TICK) {
        play_tick(&job, start, time);
    }
    float_mode_exchange(before);
    const Signal nothing = silence(LAYOUT.rate, END_S);
    for (uint32_t p = 0; p < PRIMARIES; ++p) {
        ck_assert_double_gt(above_error_db(job.primary[p], job.out[p], nothing, END_S - 1, END_S),
                            25);
    }
    arena_free(&arena);
    fft_release();
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, eight_primaries_learn_seven_references_each);
    return "stages";
}
