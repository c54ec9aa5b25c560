/* What users call the algorithms: the labels of the `algorithm` port. */
#pragma once

#include "dsp/base/settings.h"

static const char* const ALGORITHM_NAMES[ALGORITHM_COUNT] = {
    [ALGORITHM_SUBBAND] = "Subband RLS",
    [ALGORITHM_RLS] = "RLS",
    [ALGORITHM_QRD_RLS] = "QRD-RLS",
    [ALGORITHM_QRD_LATTICE] = "QRD lattice",
    [ALGORITHM_LATTICE] = "Least-squares lattice",
    [ALGORITHM_FAST_QR] = "Fast QR",
    [ALGORITHM_FTF] = "Fast transversal",
    [ALGORITHM_FAST_ARRAY] = "Fast array",
    [ALGORITHM_KALMAN] = "Kalman",
    [ALGORITHM_AFFINE_PROJECTION] = "Affine projection",
    [ALGORITHM_NLMS] = "NLMS",
    [ALGORITHM_LMS] = "LMS",
    [ALGORITHM_SLIDING_WINDOW] = "Sliding-window RLS",
};
