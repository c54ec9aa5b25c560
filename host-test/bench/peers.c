/* SpeexDSP's echo canceller, and liquid-dsp's RLS and normalised LMS equalisers. */
#include "host-test/bench/players.h"

#include "dsp/base/arena.h"
#include "dsp/base/numbers.h"
#include "host-test/host/error.h"

#include <err.h>
#include <liquid/liquid.h>
#include <speex/speex_echo.h>
#include <stdlib.h>

/* liquid.h 1.5 attaches its notes of deprecation to the declaration after the one they mean. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

static const double FULL_SCALE = 32768;

/* Its default, 0.99, remembers too few samples for 64 taps. */
static const float LIQUID_LAMBDA = 0.9999F;

typedef struct {
    SpeexEchoState* state;
    Arena arena;
    int16_t *primary, *reference, *out;
} Speex;

static int16_t* quantised(Arena* arena, Signal x)
{
    int16_t* samples = ARENA_NEW(arena, int16_t, x.frames);
    if (!samples) {
        errx(EXIT_FAILURE, OUT_OF_MEMORY);
    }
    for (size_t n = 0; n < x.frames; ++n) {
        const double sample = FULL_SCALE * (double)x.samples[n];
        samples[n] = (int16_t)lround(clamp(sample, INT16_MIN, INT16_MAX));
    }
    return samples;
}

static void* open_speex(const Trial* trial)
{
    static Speex speex;
    speex.state = speex_echo_state_init((int)trial->block, (int)trial->order);
    speex_echo_ctl(speex.state, SPEEX_ECHO_SET_SAMPLING_RATE, &(int){RATE});
    speex.primary = quantised(&speex.arena, trial->scene.primary[0]);
    speex.reference = quantised(&speex.arena, trial->scene.reference[0]);
    speex.out = quantised(&speex.arena, trial->scene.primary[0]);
    return &speex;
}

static void play_speex(void* self, const Trial* trial, size_t first)
{
    (void)trial;
    const Speex* speex = self;
    speex_echo_cancellation(speex->state, speex->primary + first, speex->reference + first,
                            speex->out + first);
}

static void close_speex(void* self, const Trial* trial)
{
    Speex* speex = self;
    const Signal out = trial->scene.out[0];
    for (size_t n = 0; n < out.frames; ++n) {
        out.samples[n] = (float)(speex->out[n] / FULL_SCALE);
    }
    speex_echo_state_destroy(speex->state);
    arena_free(&speex->arena);
}

const Player SPEEX = {open_speex, play_speex, close_speex};

/* The two equalisers differ only in the prefix of their functions. */
#define LIQUID_PLAYER(NAME, Equaliser, bandwidth)                                                  \
    static void* open_##Equaliser(const Trial* trial)                                              \
    {                                                                                              \
        const Signal zeros = silence(1, trial->order);                                             \
        Equaliser equaliser = Equaliser##_create(zeros.samples, trial->order);                     \
        Equaliser##_set_bw(equaliser, bandwidth);                                                  \
        return equaliser;                                                                          \
    }                                                                                              \
    static void play_##Equaliser(void* self, const Trial* trial, size_t first)                     \
    {                                                                                              \
        const Scene* scene = &trial->scene;                                                        \
        for (size_t n = first; n < first + trial->block; ++n) {                                    \
            float estimate = 0;                                                                    \
            Equaliser##_push(self, scene->reference[0].samples[n]);                                \
            Equaliser##_execute(self, &estimate);                                                  \
            Equaliser##_step(self, scene->primary[0].samples[n], estimate);                        \
            scene->out[0].samples[n] = scene->primary[0].samples[n] - estimate;                    \
        }                                                                                          \
    }                                                                                              \
    static void close_##Equaliser(void* self, const Trial* trial)                                  \
    {                                                                                              \
        (void)trial;                                                                               \
        Equaliser##_destroy(self);                                                                 \
    }                                                                                              \
    const Player NAME = {open_##Equaliser, play_##Equaliser, close_##Equaliser}

LIQUID_PLAYER(LIQUID_RLS, eqrls_rrrf, LIQUID_LAMBDA);
LIQUID_PLAYER(LIQUID_LMS, eqlms_rrrf, 0.5F);
