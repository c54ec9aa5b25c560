/* How much echo the subtraction leaves in each band, learned from the error and the estimate. */
#pragma once

#include "dsp/output/suppress/critical_bands.h"

/* Each way in which echo outlives subtraction has a power that it is proportional to. */
typedef enum {
    CAUSE_MISFIT,     /* the estimate in this band                       */
    CAUSE_EARLY,      /* its mean over the last few hops                 */
    CAUSE_LATE,       /* and over more: the tail beyond the taps         */
    CAUSE_DISTORTION, /* its mean over all bands                         */
    CAUSE_CHANGE,     /* the part of the error that is in phase with it  */
    CAUSES
} Cause;

typedef struct {
    float power[BANDS];           /* R                                         */
    float causes[CAUSES][BANDS];  /* c                                         */
    float weights[CAUSES][BANDS]; /* w                                         */
    float swell;                  /* s, what all bands stray by for the moment */
    float cross[BANDS];           /* weighted mean of Re(E Y*)                 */
    float estimate[BANDS];        /* and of |Y|^2                              */
} ResidualEcho;

ResidualEcho residual_echo_at_start(void);

/* Sets `power` for this hop. */
void residual_echo_predict(ResidualEcho* self, const BandPowers* powers);

/* Learns from the same hop. `expected` is R + N, and above zero. `talk` and `path_change` are the
 * beliefs in a near talker and in a changed path, 0..1. */
void residual_echo_learn(ResidualEcho* self, const float error[BANDS], const float expected[BANDS],
                         float talk, float path_change);
