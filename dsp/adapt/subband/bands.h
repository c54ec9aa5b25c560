/* What the subband engine keeps for one group of bands, a band to a lane. */
#pragma once

#include "dsp/base/lanes.h"

#include <stdbool.h>

enum {
    SCRATCH_PER_TAP = 4
};

/* A cycle is a few hops, after which the adaptation control decides, and the taps go into the path.
 */
typedef struct {
    ComplexLanes weight;     /* w */
    ComplexLanes downdate;   /* u, in rls_vector.h */
    ComplexLanes column;     /* c, likewise */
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
    RealLanes loudness;             /* smoothed power of d and of the held taps' output */
    RealLanes contrast;             /* the same, with the foreground's estimate taken from both */
    RealLanes excitation;           /* X, held at its peaks */
    RealLanes cross, square;        /* means of |d|^2 X and of X^2 */
    RealLanes level;                /* their ratio: the path's energy, if all of d is echo */
    RealLanes prior;                /* the path's energy, as the taps show it */
    RealLanes pull, excess;         /* in rls_vector.h; `excess` is its scale less 1 */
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

/* What the adaptation control lays down for all of a primary's bands during a cycle. */
typedef struct {
    float process_noise;    /* per second, times |w|^2 */
    float reset;            /* of the covariance: more process noise, per second, times the prior */
    float ceiling;          /* of any band's level */
    float adopted_variance; /* the share of their prior that taps keep when they come from a path */
    bool converging;        /* the path is new, and more bands learn in each hop */
    bool leading;           /* the convolver's taps are to be those of the bands */
    bool publishing;        /* and this cycle's are worth the work */
    bool correcting;        /* the convolver's estimate already comes from them */
} BandRules;

/* How a primary's bands begin again. */
typedef enum {
    START_NONE,
    START_EMPTY,
    START_AFTER_CHANGE, /* empty, once the analysis window holds nothing from before now */
    START_FROM_PATH,    /* from the convolver's taps */
} BandStart;

/* A weighted regression through the origin: its slope is sum / power, and sum / sqrt(scatter) is
 * how many deviations that lies from chance. */
typedef struct {
    RealLanes sum, scatter, power;
} Regression;

/* Summed over the bands and hops of a cycle. */
typedef struct {
    Regression fit;      /* of the primary on the held taps' output: is there an echo? */
    Regression transfer; /* of the foreground's error on what the held taps would change: are they
                            better? */
    Regression trend;    /* of their error on the trend's output: is the path moving? */
    RealLanes cross, square; /* as in BandState */
    RealLanes energy;        /* |w|^2 times `square` */
    bool learned;            /* some band has added to these */
} BandEvidence;

/* One hop's samples. */
typedef struct {
    const ComplexLanes* primary;  /* d */
    const ComplexLanes* estimate; /* the foreground filter's output */
    RealLanes noise;              /* the least that r may be */
    float floor;                  /* a power under which a band is as good as empty */
    float forgetting;             /* the rate at which P grows, per second */
    float distortion;             /* share of |d|^2 that is noise */
    float seconds;                /* since these bands last learned */
} BandSamples;

/* Back to knowing nothing. */
void bands_clear(const Bands* bands);

/* Multiplies the path that the taps hold. */
void band_taps_scale(BandTap* taps, uint32_t count, float scale);
