/* Whether someone is talking at the near end. */
#pragma once

#include "dsp/output/suppress/critical_bands.h"

/* Starts zeroed. */
typedef struct {
    float belief;      /* in a near sound of any kind: rises at once and fades slowly, 0..1 */
    float turn_s;      /* above zero from a sound that is surely speech until a sentence after */
    float sustained_s; /* how long the present sound has lasted */
    float peak;        /* of the error's power, over a syllable */
    float leak;        /* mean power of the error over the noise, while no one talks */
    float estimate;    /* and of the estimate */
} NearEndDetector;

/* One hop's powers, and two beliefs. */
typedef struct {
    const float* error;    /* [BANDS] */
    const float* expected; /* [BANDS], of the error if no one talks; above zero */
    float noise, estimate; /* in the voice bands together */
    float linearity;       /* the estimate's share of the echo, 0..1 */
    float path_change; /* that the path has just changed: the error then leaps as for a talker */
} NearEndClues;

void near_end_detect(NearEndDetector* self, const NearEndClues* clues);

/* 1 when the near end has just spoken, and 0 once its turn is over. */
float near_end_turn(const NearEndDetector* self);
