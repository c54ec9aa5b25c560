/* Tells a changed path from a talker, since both make the error leap. */
#pragma once

#include "dsp/output/suppress/critical_bands.h"

/* Starts zeroed. */
typedef struct {
    float belief;      /* that the path has just changed, 0..1 */
    float correlation; /* of E and Y, over the voice bands     */
    float usual;       /* its mean size on this device         */
} PathChangeDetector;

void path_change_detect(PathChangeDetector* self, const BandPowers* powers);
