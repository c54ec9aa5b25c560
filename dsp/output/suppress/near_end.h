/* Whether someone is talking at the near end, as a belief that rises at once and fades slowly. */
#pragma once

#include "dsp/output/suppress/critical_bands.h"

typedef struct {
    float belief;   /* 0..1                                                     */
    float leak;     /* mean power of the error over the noise, while no one talks */
    float estimate; /* and of the estimate                                      */
} NearEndDetector;

/* One hop's powers, and a belief. */
typedef struct {
    const float* error;    /* [BANDS]                                    */
    const float* expected; /* [BANDS], of the error if no one talks; > 0 */
    float noise, estimate; /* in the voice bands together                */
    float path_change;     /* that the path has changed, 0..1            */
} Clues;

void near_end_detect(NearEndDetector* self, const Clues* clues);
