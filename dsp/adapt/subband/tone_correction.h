/* Under a steady tone most of a band's taps are undetermined. They then ring before the path's
 * start, where an FIR must cut them off, and so the convolver gives less than the taps do. A slow
 * NLMS filter on that difference, the miss, puts it back. */
#pragma once

#include "dsp/adapt/subband/hop.h"

/* Shares that a new value has in a mean, per hop. */
static const float MISS_STEP = 0.2F;
static const float DIRECTION_STEP = 0.04F;
static const float EXCITATION_KEPT = 0.95F; /* of its peak */

/* The correction takes some 15 hops to come back through the convolver, which bounds its step. */
static const float CORRECTION_STEP = 0.15F;
static const float CORRECTION_FLOOR = 0.3F; /* of the excitation whose echo would equal the noise */
static const float MOVEMENT_WEIGHT = 50;    /* of the trend's power against the miss's */
static const float CHANCE_STEADINESS = 0.1F;

/* How far the miss keeps one direction against the taps' output, from 0 to 1, as it does under a
 * steady tone. While the taps move, the miss is only the convolver's being behind, and is none. */
static Floats steadiness(const Hop* hop, Complexes miss)
{
    BandState* state = hop->state;
    const uint32_t lane = hop->lane;
    const Complexes direction = direction_between(miss, hop->out.held);
    const Complexes mean = {follow(&state->in_phase, lane, direction.re, DIRECTION_STEP),
                            follow(&state->quadrature, lane, direction.im, DIRECTION_STEP)};
    const Floats missed = follow(&state->missed, lane, power(miss), MISS_STEP);
    const Floats moving = follow(&state->moving, lane, power(hop->out.trend), MISS_STEP);
    const Floats kept = max_floats(power(mean) - CHANCE_STEADINESS, (Floats){0});
    return kept * missed / (missed + MOVEMENT_WEIGHT * moving + TINY);
}

static void correct_for_tones(const Hop* hop)
{
    const Bands* bands = hop->bands;
    const uint32_t lane = hop->lane;
    const Complexes miss = difference(hop->out.held, hop->estimate);
    const Floats excitation = max_floats(
        hop->out.excitation, EXCITATION_KEPT * load_reals(&hop->state->excitation, lane));
    store_reals(&hop->state->excitation, lane, excitation);
    const Floats least = CORRECTION_FLOOR * (power(miss) + hop->noise) / (hop->bound + TINY) + TINY;
    const Complexes step =
        times(miss, CORRECTION_STEP * steadiness(hop, miss) / (excitation + least));
    for (uint32_t i = 0; i < bands->size; ++i) {
        ComplexLanes* correction = &bands->taps[i].correction;
        store_complexes(correction, lane,
                        add_conjugate_product(load_complexes(correction, lane),
                                              times(step, all_floats(bands->envelope[i])),
                                              load_complexes(bands->input + i, lane)));
    }
}
