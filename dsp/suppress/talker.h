/* Whether someone is talking at the near end, as a belief that rises at once and fades slowly. */
#pragma once

#include "dsp/suppress/bands.h"

typedef struct {
    float belief; /* 0..1                                        */
    float leak;   /* mean of log(residue / estimate)             */
} Talker;

/* What the talker is told from. All are powers per band but the last. */
typedef struct {
    const float* error;
    const float* residue;
    const float* noise;
    const float* estimate;
    float estimate_peak; /* of all bands together, lately */
} Clues;

Talker talker_at_start(void);

void talker_listen(Talker* self, const Clues* clues);
