/* Bends each reference as its loudspeaker does, before the delay line. The path is then learned
 * from the bent reference by any algorithm, and the curve from what that path leaves. */
#pragma once

#include "dsp/base/history.h"
#include "dsp/base/ramp.h"
#include "dsp/base/settings.h"
#include "dsp/fir/convolver.h"
#include "dsp/input/curve_fit.h"

typedef struct {
    History straight; /* the reference as it came, for as long as the delay line holds it */
    CurveFit* fit;
    float curve[CURVE_TERMS];
} Loudspeaker;

typedef struct {
    Layout layout;
    const Stft* stft;
    const Comparison* comparisons; /* [primaries], which the learner renews once a hop */
    Loudspeaker speakers[MAX_CHANNELS];
    Ramp engaged;  /* 1 bends, 0 does not */
    bool learning; /* the fits are up to date */
} Distortion;

/* `longest_delay` is in frames. */
Distortion distortion_make(Arena* arena, const Layout* layout, const Stft* stft,
                           const Comparison comparisons[], uint32_t longest_delay);

/* Clears the history, and begins from a path's curves. */
void distortion_restart(Distortion* distortion, const Path* path, const Settings* settings);

void distortion_forget(Distortion* distortion);

void distortion_begin_tick(Distortion* distortion, const Settings* settings);

/* Bends frames of a reference in place, from frame `first` of the tick on. */
void distortion_process(Distortion* distortion, uint32_t reference, uint32_t first, uint32_t frames,
                        float* samples);

/* `bent` is each reference as this stage left it, and `delay` the frames from there to the
 * convolver. */
void distortion_end_tick(Distortion* distortion, const Span* tick, const Settings* settings,
                         const History bent[], uint32_t delay, const Convolver* convolver);
