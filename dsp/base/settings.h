/* What the user can set, and what the canceller reports back. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

/* The values are those of the `algorithm` port. */
typedef enum {
    ALGORITHM_SUBBAND,
    ALGORITHM_RLS,
    ALGORITHM_QRD_RLS,
    ALGORITHM_QRD_LATTICE,
    ALGORITHM_LATTICE,
    ALGORITHM_FAST_QR,
    ALGORITHM_FTF,
    ALGORITHM_FAST_ARRAY,
    ALGORITHM_KALMAN,
    ALGORITHM_AFFINE_PROJECTION,
    ALGORITHM_NLMS,
    ALGORITHM_LMS,
    ALGORITHM_SLIDING_WINDOW,
    ALGORITHM_COUNT,
} Algorithm;

/* Every field is finite and within its range: the caller sees to that. */
typedef struct {
    Algorithm algorithm;
    uint32_t order;        /* taps per reference, 1..layout_max_order() */
    double forgetting;     /* weight that data keeps after 100 ms, 0..1 */
    double step;           /* mu of affine projection, NLMS and LMS */
    double regularization; /* delta of the textbook forms */
    double delay_ms;       /* of the reference while `align` is off, 0..MAX_DELAY_MS */
    double lookahead_ms;   /* delay of the primary, 0..MAX_LOOKAHEAD_MS */
    double suppress_db;    /* depth of residual suppression, 0..60 */
    bool protect; /* track and bound the estimate, and run a textbook form as a two-path filter */
    bool adapt;   /* false freezes the path */
    bool enabled; /* false passes the primary through, and keeps the path */
    bool monitor_removed; /* output what is taken out */
    bool align;           /* find and follow delay and drift */
    bool nonlinear;       /* model a distorting loudspeaker */
} Settings;

static const Settings DEFAULT_SETTINGS = {
    .algorithm = ALGORITHM_SUBBAND,
    .order = 16384,
    .forgetting = 0.99,
    .step = 0.5,
    .regularization = 0.01,
    .protect = true,
    .adapt = true,
    .enabled = true,
    .align = true,
};

/* The values are those of the `status` port. */
typedef enum {
    STATUS_NO_REFERENCE, /* the reference is silent */
    STATUS_LEARNING,
    STATUS_CANCELLING,
    STATUS_FROZEN,
    STATUS_NO_ECHO,    /* the reference plays, and nothing of it is found in the primary */
    STATUS_IDENTICAL,  /* both inputs carry the same signal */
    STATUS_NO_PRIMARY, /* the primary is silent */
    STATUS_BYPASSED,
    STATUS_SUPPRESSING, /* an echo cannot be subtracted, and is turned down by its envelope alone */
    STATUS_COUNT,
} Status;

typedef struct {
    uint32_t latency;    /* frames */
    uint32_t taps;       /* order in force */
    double reduction_db; /* primary over output, in power */
    double memory_s;     /* forgetting time in force; infinite when nothing is forgotten */
    double lag_ms;       /* by which the echo follows the reference; negative when it leads */
    double drift_ppm;    /* positive when the echo stretches, so that its lag grows */
    Status status;
} Report;

/* The textbooks' per-sample forgetting factor. */
static inline double settings_lambda(const Settings* settings, double rate)
{
    return pow(settings->forgetting, 10.0 / rate);
}
