#include "dsp/input/distortion.h"

#include "dsp/base/numbers.h"
#include "dsp/input/curve.h"

#include <string.h>

static const double SWITCH_S = 0.01;

Distortion distortion_make(Arena* arena, const Layout* layout, const Stft* stft,
                           const Comparison comparisons[], uint32_t longest_delay)
{
    Distortion distortion = {.layout = *layout, .stft = stft, .comparisons = comparisons};
    for (uint32_t r = 0; r < layout->references; ++r) {
        distortion.speakers[r].straight =
            history_make_long(arena, longest_delay + 3 * stft->hop + TICK, layout_window(layout));
        distortion.speakers[r].fit = curve_fit_new(arena, stft);
    }
    return distortion;
}

void distortion_restart(Distortion* distortion, const Path* path, const Settings* settings)
{
    for (uint32_t r = 0; r < distortion->layout.references; ++r) {
        history_clear(&distortion->speakers[r].straight);
        memcpy(distortion->speakers[r].curve, path->curve[r], sizeof path->curve[r]);
    }
    distortion->engaged = ramp_at_rest(settings->nonlinear);
    distortion->learning = false;
}

void distortion_forget(Distortion* distortion)
{
    for (uint32_t r = 0; r < distortion->layout.references; ++r) {
        memset(distortion->speakers[r].curve, 0, sizeof distortion->speakers[r].curve);
    }
    distortion->learning = false;
}

void distortion_begin_tick(Distortion* distortion, const Settings* settings)
{
    ramp_toward(&distortion->engaged, settings->nonlinear, SWITCH_S * distortion->layout.rate);
}

void distortion_process(Distortion* distortion, uint32_t reference, uint32_t first, uint32_t frames,
                        float* samples)
{
    Loudspeaker* speaker = &distortion->speakers[reference];
    history_write(&speaker->straight, samples, frames);
    if (!ramp_rests_at(distortion->engaged, 0)) {
        float bent[TICK];
        memcpy(bent, samples, frames * sizeof(float));
        curve_apply(speaker->curve, bent, frames);
        ramp_blend(distortion->engaged, first, frames, samples, bent);
    }
}

/* Each loudspeaker is judged at the primary of its own side, and in a tick of its own. */
void distortion_end_tick(Distortion* distortion, const Span* tick, const Settings* settings,
                         const History bent[], uint32_t delay, const Convolver* convolver)
{
    const bool learning = settings->nonlinear && settings->adapt;
    for (uint32_t r = 0; learning && r < distortion->layout.references; ++r) {
        Loudspeaker* speaker = &distortion->speakers[r];
        if (!distortion->learning) {
            curve_fit_start(speaker->fit, speaker->curve);
        }
        if (stft_due(distortion->stft, tick, STFT_TURN_CURVE + r)) {
            const uint32_t p = r % distortion->layout.primaries;
            const Comparison* comparison = &distortion->comparisons[p];
            const uint32_t age =
                delay + (uint32_t)((tick->time - comparison->time) % distortion->stft->hop);
            const CurveSamples samples = {
                .straight = history_before(&speaker->straight, age),
                .bent = history_before(&bent[r], age),
                .comparison = comparison,
                .taps = convolver_taps(convolver, p, r),
                .length = convolver_length(convolver),
            };
            curve_fit_learn(speaker->fit, &samples, speaker->curve);
        }
    }
    distortion->learning = learning;
}
