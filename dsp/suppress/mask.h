/* From each hop's powers to what becomes of each band: a gain, and noise to fill what it takes. */
#pragma once

#include "dsp/suppress/background.h"
#include "dsp/suppress/residue.h"
#include "dsp/suppress/talker.h"
#include "dsp/suppress/upheaval.h"

typedef struct {
    float gain[BANDS];  /* exactly 1 where there is no echo  */
    float fill[BANDS];  /* power of the comfort noise        */
    float error[BANDS]; /* mean of |E|^2 over a few hops     */
    Background background;
    Residue residue;
    Talker talker;
    Upheaval upheaval;
} Mask;

Mask mask_at_start(const Bands* bands);

/* `depth` is the least gain, 0..1. */
void mask_update(Mask* self, const Powers* powers, float depth);
