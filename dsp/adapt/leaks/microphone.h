/* One microphone, as the leaks into it and out of it see it. */
#pragma once

#include "dsp/adapt/leaks/balance.h"
#include "dsp/adapt/leaks/leak_mask.h"
#include "dsp/adapt/subband/clipping.h"
#include "dsp/adapt/subband/partial_update.h"
#include "dsp/base/history.h"
#include "dsp/base/span.h"

typedef struct {
    const Workshop* workshop;
    History input, output; /* x and y */
    Dominance dominance;
    Steadiness steadiness;
    uint32_t silent;  /* frames for which x has been so, up to those that make it idle */
    bool muted;       /* x was silent in the last tick, or newly far under its leaks */
    double faint_s;   /* for which it has been far under them, less some of the time since */
    uint32_t unheard; /* frames until the analysis windows are clear of a mute */

    /* As a target. */
    Spectra heard; /* X */
    float energy;  /* of the newest X */
    float peak;    /* of the mean |X|^2 of all bands, falling slowly */
    Clipping clipping;
    float distortion; /* see BandSamples */
    BandValues noise; /* |E|^2 of the last two hops or so, where E is X less its leaks */

    /* As a source. */
    ComplexLanes* line; /* Y, [groups][size], newest first */
    Complex* factor;    /* of its usual spectrum, see wiener_hopf.h */
    PartialUpdate selection;
} Microphone;

void microphone_init(Microphone* self, Arena* arena, const Workshop* workshop);

void microphone_restart(Microphone* self);

/* Takes a whole tick. `estimate` is the sum of its leaks, subtracted or not. */
void microphone_record(Microphone* self, const float input[TICK], const float output[TICK],
                       const float estimate[TICK]);

/* Whether it has been silent for so long that nothing of it is left in any filter. */
bool microphone_is_idle(const Microphone* self);

/* Once a hop. `everyone` is as in dominance_listen(). */
void microphone_analyse(Microphone* self, BandValues* everyone);

/* Once a hop, with the newest E. */
void microphone_follow_noise(Microphone* self, const ComplexLanes* error);

/* Brings `factor` up to date. */
void microphone_factor(Microphone* self);

/* A power under which a band is as good as empty. */
float microphone_floor(const Microphone* self);

static inline BalanceSide microphone_side(const Microphone* self)
{
    return (BalanceSide){self->heard.at[0], self->energy, self->dominance.input_sum};
}

static inline LeakEnd microphone_end(const Microphone* self)
{
    return (LeakEnd){&self->dominance, &self->steadiness};
}
