/* The subband engine's work on one group of bands, a band to a lane. */
#pragma once

#include "dsp/lanes.h"
#include "dsp/simd/isa.h"

/* What a band remembers besides its vectors. */
typedef struct {
    RealLanes noise;         /* r: smoothed |e|^2                                        */
    RealLanes loudness;      /* smoothed |d|^2 + |y|^2                                   */
    RealLanes cross, square; /* sums of |d|^2 X and of X^2, X being the reference's power */
    RealLanes prior;         /* the path's energy, as far as P allows for it             */
    RealLanes spread;        /* trace of P                                               */
    RealLanes benefit;       /* the factor on the estimate that would fit the primary best */
    RealLanes repair;        /* share of its diagonal that P needs to stay positive      */
    RealLanes excitation;    /* smoothed X                                               */
    RealLanes ratio, pull, missed, moving;
} BandState;

typedef struct {
    uint32_t size;             /* M                                                   */
    const float* envelope;     /* [M], the prior's shape along the taps; it sums to 1 */
    const ComplexLanes* input; /* x, [M]                                              */
    ComplexLanes* weights;     /* w, [M]                                              */
    ComplexLanes* downdate;    /* u, [M]: P still owes - u u^H                        */
    ComplexLanes* covariance;  /* P, [M (M + 1) / 2], in the kernel's own layout      */
    ComplexLanes* latest;      /* [M], w at the end of the last cycle                 */
    ComplexLanes* held;        /* [M], w a cycle before that                          */
    ComplexLanes* trend;       /* [M], the way that `held` has been moving            */
    ComplexLanes* correction;  /* [M], makes up for what the path cannot hold         */
    BandState* state;
    ComplexLanes* column;
    RealLanes* allowed;
    RealLanes* variance;
    float* shape;
} Bands;

/* Sums over the bands and hops of a cycle, a lane apart. */
enum {
    SUM_TREND,
    SUM_TREND_SQUARE,
    SUM_TREND_POWER,
    SUM_FIT,
    SUM_FIT_SQUARE,
    SUM_FIT_POWER,
    SUM_CROSS,
    SUM_SQUARE,
    SUM_ERROR,
    SUM_ECHO,
    SUM_DOUBT,
    SUM_GAIN,
    SUM_GAIN_POWER,
    SUM_COUNT
};

/* What holds for all bands during a cycle. Steps and rates are per hop. */
typedef struct {
    float forgetting; /* 1 / lambda - 1 */
    float wander;     /* process noise, as a share of |w|^2 */
    float reopening;  /* process noise, as a share of the prior */
    float level_step;
    float benefit_step;
    float correction_step;
    float ceiling; /* of any band's prior */
    float trust;   /* 0..1: how far an echo has been found at all */
    float warm;
    float gain;
    uint32_t turn;
} BandRules;

typedef struct {
    /* One hop. `primary` is d; `estimate` is the convolver's output in these bands. */
    void (*learn)(const Bands* bands, const BandRules* rules, const ComplexLanes* primary,
                  const ComplexLanes* estimate, RealLanes sums[SUM_COUNT]);

    /* Ends a cycle, and writes the taps that the path is to be made of. */
    void (*conclude)(const Bands* bands, const BandRules* rules, ComplexLanes* taps);
    void (*adopt)(const Bands* bands, uint32_t known, float doubt);
} BandKernels;

ISA_DECLARE(BandKernels, band_kernels)
