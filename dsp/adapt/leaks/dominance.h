/* How far a microphone's output is its own sound, band by band.
 *
 * A leak may be learned only from its source's own sound. Whatever else is in that output, be it
 * hiss or what is left of another voice, does not take the leak's path, and would teach a wrong
 * one: at worst how to predict a voice from its own bleed. Voices seldom share a band at one
 * moment, as Yilmaz and Rickard show in "Blind separation of speech mixtures via time-frequency
 * masking" (2004), so a comparison of powers tells them apart. */
#pragma once

#include "dsp/adapt/leaks/workshop.h"

/* Starts zeroed. */
typedef struct {
    BandValues input, output, removed; /* |X|^2, |Y|^2 and |X - Y|^2, summed over a phoneme */
    float input_sum, output_sum;       /* of those, over the bands */
    float newest_sum;                  /* of |Y|^2 in this hop alone */
    BandValues usual;                  /* `output`, averaged over some seconds of its own sound */
    float usual_sum;
    BandValues share; /* 0..1: of the output, that is its own */
    float mean_share;
} Dominance;

/* Once a hop, with that hop's X and Y. The groups of Y lie `geometry->size` apart. Adds its
 * `output` to `everyone`. */
void dominance_listen(Dominance* self, const Geometry* geometry, const ComplexLanes* input,
                      const ComplexLanes* output, BandValues* everyone);

/* Finds the shares, once all microphones have listened. */
void dominance_weigh(Dominance* self, const Geometry* geometry, const BandValues* everyone);
