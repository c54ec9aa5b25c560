/* How much echo the subtraction leaves in each band, learned as the call goes. */
#pragma once

#include "dsp/output/suppress/envelope_delay.h"

/* The forms in which a signal's power turns up in the error. */
typedef enum {
    REGRESSOR_DIRECT,     /* as it is: the path misfits */
    REGRESSOR_EARLY,      /* its mean over a phoneme: early reflections */
    REGRESSOR_LATE,       /* and over a syllable: reverberation */
    REGRESSOR_DISTORTION, /* its mean over all bands */
    REGRESSORS
} PowerRegressor;

/* The part of the residual that one signal predicts. */
typedef struct {
    float regressors[REGRESSORS][BANDS]; /* c */
    float weights[REGRESSORS][BANDS];    /* w */
    float gain;                          /* by which the sum of w c counts at this hop */
} PowerRegression;

typedef struct {
    float power[BANDS]; /* R */
    float mean[BANDS];  /* of R, over a sentence */
    float linearity;    /* the estimate's share of the echo: 0 with no linear path, up to 1 */
    float swell;        /* s, what all bands stray by for the moment */
    PowerRegression from_estimate, from_reference;
} ResidualEcho;

/* What the weights learn from at one hop. */
typedef struct {
    const float* error;    /* [BANDS], |E|^2 */
    const float* expected; /* [BANDS], R + N, and above zero */
    float talk;            /* the belief in a near talker, 0..1 */
    float path_change;     /* and that the path has just changed */
    float proof;           /* and that the reference's delay is known */
} ResidualLesson;

ResidualEcho residual_echo_at_start(void);

/* Sets `power` for this hop, from |Y|^2 and the delayed reference. */
void residual_echo_predict(ResidualEcho* self, const float estimate[BANDS],
                           const EnvelopeDelay* reference);

/* Learns from the same hop. */
void residual_echo_learn(ResidualEcho* self, const ResidualLesson* lesson);

/* The estimate's power in the voice bands, with its tail, since the residual lasts longer. */
float residual_echo_estimate(const ResidualEcho* self);
