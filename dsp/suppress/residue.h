/* How much echo the subtraction leaves in each band, learned from the error and the estimate. */
#pragma once

#include "dsp/suppress/bands.h"

/* Each way in which echo outlives subtraction has a power that it is proportional to. */
typedef enum {
    CAUSE_MISFIT,     /* the estimate in this band                              */
    CAUSE_EARLY,      /* the same over the last few hops                        */
    CAUSE_LATE,       /* and over many: the tail beyond the taps                */
    CAUSE_DISTORTION, /* the estimate in all bands                              */
    CAUSE_CHANGE,     /* the part of the error that is in phase with it         */
    CAUSES
} Cause;

typedef struct {
    float power[BANDS];           /* R                                          */
    float causes[CAUSES][BANDS];  /* c                                          */
    float weights[CAUSES][BANDS]; /* w                                          */
    float swell;                  /* s, what all bands stray by for the moment  */
    float cross[BANDS];           /* mean of Re(E Y*), whitened                 */
    float estimate[BANDS];        /* mean of |Y|^2, whitened alike              */
} Residue;

Residue residue_at_start(void);

/* Sets `power` for this hop. */
void residue_predict(Residue* self, const Powers* powers);

/* Learns from the same hop. `talk` is the belief that the near talker is in it, 0..1. */
void residue_learn(Residue* self, const float error[BANDS], const float noise[BANDS], float talk);
