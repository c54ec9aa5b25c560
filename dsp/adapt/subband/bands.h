/* What the subband engine keeps for one group of bands, a band to a lane. */
#pragma once

#include "dsp/base/lanes.h"

enum {
    SCRATCH_PER_TAP = 4
};

/* A cycle is a few hops, after which the bands are judged and their taps go into the path. */
typedef struct {
    ComplexLanes weight;     /* w */
    ComplexLanes downdate;   /* u: P still owes - u u^H to the last measurement, */
    ComplexLanes column;     /* c: and - pull c c^H to the last change of its prior */
    ComplexLanes latest;     /* w at the end of the last cycle */
    ComplexLanes held;       /* w a cycle before that, which has seen none of this window */
    ComplexLanes trend;      /* the way that `held` has been moving */
    ComplexLanes correction; /* makes up for what the path cannot hold of w */
    RealLanes allowed;       /* the variance that P would have here, had it seen no signal */
    RealLanes variance;      /* P's diagonal */
} BandTap;

/* X is the reference's power along the taps, weighted by the envelope. */
typedef struct {
    RealLanes noise;                /* r: smoothed |e|^2 */
    RealLanes loudness;             /* smoothed |d|^2 + |y|^2 */
    RealLanes excitation;           /* X, held at its peaks */
    RealLanes cross, square;        /* means of |d|^2 X and of X^2 */
    RealLanes level;                /* their ratio: the path's energy, if all of d is echo */
    RealLanes prior;                /* the path's energy, as the taps show it */
    RealLanes spread;               /* trace of P */
    RealLanes pull;                 /* see `column` */
    RealLanes repair;               /* share of its diagonal that P needs to stay positive */
    RealLanes missed;               /* smoothed power of what the path fails to hold */
    RealLanes moving;               /* smoothed power of the trend's output */
    RealLanes in_phase, quadrature; /* mean direction of that miss against the taps' output */
    uint32_t turn;                  /* the tap whose prior is changed next */
} BandState;

typedef struct {
    uint32_t size;             /* M */
    const float* envelope;     /* [M], how a room's energy lies along the taps; sum 1 */
    float* shape;              /* [M], how this group's does */
    const ComplexLanes* input; /* x, [M] */
    BandTap* taps;             /* [M] */
    ComplexLanes* covariance;  /* P, [M (M + 1) / 2], in the kernels' own layout */
    BandState* state;
    ComplexLanes* scratch; /* [M][SCRATCH_PER_TAP] */
} Bands;

/* What holds for all bands during a cycle. Rates are per second. */
typedef struct {
    float forgetting;    /* rate at which P grows, where the signal can shrink it again */
    float process_noise; /* process noise, as a rate times |w|^2 */
    float reset;         /* process noise, as a rate times the prior */
    float ceiling;       /* of any band's level */
    float doubt;         /* share of their prior that adopted taps keep */
    float scale;         /* of the taps, at the cycle's end */
    float trust;         /* 1 if the taps go into the path, else 0 */
    float correcting;    /* 1 if the convolver's estimate comes from these taps, else 0 */
} BandRules;

/* A weighted regression through the origin: its slope is sum / power, and sum / sqrt(scatter) is
 * how many deviations that lies from chance. */
typedef struct {
    RealLanes sum, scatter, power;
} Regression;

/* Summed over the bands and hops of a cycle. */
typedef struct {
    Regression fit;          /* of the primary on the held taps' output: is there an echo? */
    Regression trend;        /* of their error on the trend's output: is the path moving? */
    Regression gain;         /* of e on y: has the echo only grown or shrunk? */
    RealLanes cross, square; /* as in BandState */
    RealLanes energy;        /* |w|^2 times `square` */
} Evidence;

/* One hop's samples. */
typedef struct {
    const ComplexLanes* primary;  /* d */
    const ComplexLanes* estimate; /* the convolver's output */
    float distortion;             /* share of |d|^2 that is noise */
    float seconds;                /* since these bands last learned */
} BandSamples;
