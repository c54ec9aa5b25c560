/* What each band adds to the adaptation control's evidence.
 *
 * It comes from the held taps, which are a cycle or two old. A voice stays predictable for a while,
 * so the newest taps would seem to predict a talker who is in no way an echo. Each band is weighted
 * by one over its own power, so that all count alike and a talker's few loud ones do not decide. */
#pragma once

#include "dsp/adapt/subband/hop.h"

static const float LOUDNESS_STEP = 0.5F; /* the share that a hop has in a mean */

/* Of the level: an echo that may have appeared where the taps know of none. */
static const float UNSEEN_WITNESSED = 0.03F;

static void regress(Regression* regression, uint32_t lane, Floats product, Floats regressor_power)
{
    add_reals(&regression->sum, lane, product);
    add_reals(&regression->scatter, lane, product * product);
    add_reals(&regression->power, lane, regressor_power);
}

/* Of `target` on `regressor`. `loudness` follows their power. */
static void regress_evenly(const Hop* hop, Regression* regression, RealLanes* loudness,
                           Complexes target, Complexes regressor)
{
    const Floats mean =
        follow(loudness, hop->lane, power(target) + power(regressor), LOUDNESS_STEP);
    const Floats weight = 1 / (mean + hop->samples->floor + TINY);
    regress(regression, hop->lane, correlation(target, regressor) * weight,
            power(regressor) * weight);
}

/* The trend's output is scaled to the echo's size, so the slope is the misfit's amplitude. */
static void regress_on_trend(const Hop* hop, Regression* regression)
{
    const Outputs* out = &hop->out;
    const Complexes error = difference(hop->d, out->held);
    const Floats echo = power(out->held) + UNSEEN_WITNESSED * hop->level * out->excitation;
    const Floats scale = root_floats(echo / (power(out->trend) + 1e-12F * echo + 1e-30F));
    const Floats noise = max_floats(load_reals(&hop->state->noise, hop->lane) + hop->samples->floor,
                                    load_reals(&hop->samples->noise, hop->lane));
    const Floats precision = 1 / (echo + noise + power(error) + TINY);
    regress(regression, hop->lane, correlation(error, out->trend) * scale * precision,
            echo * precision);
}

static void add_evidence(const Hop* hop, BandEvidence* evidence)
{
    BandState* state = hop->state;
    const uint32_t lane = hop->lane;
    regress_evenly(hop, &evidence->fit, &state->loudness, hop->d, hop->out.held);
    regress_evenly(hop, &evidence->transfer, &state->contrast, difference(hop->d, hop->estimate),
                   difference(hop->out.held, hop->estimate));
    regress_on_trend(hop, &evidence->trend);
    add_reals(&evidence->energy, lane, load_reals(&state->square, lane) * hop->out.energy);
    add_reals(&evidence->cross, lane, load_reals(&state->cross, lane));
    add_reals(&evidence->square, lane, load_reals(&state->square, lane));
}
