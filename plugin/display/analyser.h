/* Turns the tapped audio into the view's levels, spectra and estimate, on a viewer's thread. */
#pragma once

#include "dsp/base/fft.h"
#include "dsp/output/attenuation.h"
#include "plugin/display/tap.h"
#include "plugin/display/view.h"

/* How the outputs stand to the inputs. */
typedef struct {
    uint32_t latency;     /* frames */
    bool monitor_removed; /* they carry what is taken out */

    /* A loop's output is shifted in frequency, so what is removed is not the difference. It is the
     * output through this power gain in each band. NULL for the other jobs. */
    const float* loop;
} Wiring;

typedef struct {
    double rate;
    uint32_t channels;
    uint32_t size, hop; /* frames */
    float* window;
    float* samples;              /* [FFT_MAX_SIZE] */
    Complex* bins[2];            /* of an input and an output, [FFT_MAX_SIZE / 2 + 1] */
    float* powers[TRACES];       /* of one channel, [size / 2] */
    float* sums[TRACES];         /* of all */
    Attenuation* attenuations;   /* [channels] */
    float edges[VIEW_BANDS + 1]; /* in bins */

    double spectrum[TRACES][VIEW_BANDS]; /* smoothed powers */
    double column[TRACES];               /* the sum of the frames of the next column */
    uint32_t column_hops;
    double column_s;
    bool fresh; /* frames have come since the view was last finished */
} Analyser;

/* A frame lasts about `frame_s`. */
Analyser analyser_make(Arena* arena, double rate, uint32_t channels, double frame_s);

/* Takes the frame whose inputs begin at `first`. The next is a hop later. */
void analyser_take(Analyser* self, const Tap* tap, uint32_t first, const Wiring* wiring,
                   View* view);

/* Brings the view's spectra and estimates up to date. */
void analyser_finish(Analyser* self, View* view);

/* Starts the estimates afresh. */
void analyser_forget(Analyser* self, View* view);
