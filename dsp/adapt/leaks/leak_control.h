/* The adaptation control of one leak: whether it is subtracted, at what gain, and how fast its
 * bands learn.
 *
 * Its convolver always holds what the bands have found, and one regression tests that: of what is
 * left in the target, on the leak's estimate. Each band is weighted by one over its own power, so
 * that a few loud tones do not decide.
 *
 *               the estimate is found in the target
 *   unproven  ---------------------------------------->  proven, at a gain that follows the slope
 *       ^-------------- that gain is surely next to nothing ---------------' */
#pragma once

#include "dsp/adapt/leaks/microphone.h"
#include "dsp/adapt/motion.h"

typedef struct {
    bool proven;
    bool lost;   /* the bands are to begin again from nothing */
    double gain; /* g; 0 unless proven */
    BandRules rules;

    bool plausible;              /* sound could take the path that is in the convolver */
    PooledRegression regression; /* since it began to fit; once proven, of the last few hops */
    Motion motion;
    double heard_s; /* for which the estimate has stood out in this cycle */
} LeakControl;

/* What one hop shows of a leak, in its newest spectra. */
typedef struct {
    const Microphone* target;
    const ComplexLanes* error;    /* E */
    const ComplexLanes* estimate; /* without the gain */
    const BandValues* weights;    /* see leak_mask.h */
} LeakView;

LeakControl leak_control_at_start(bool proven);

void leak_control_hop(LeakControl* self, const LeakView* view);

/* Returns the gain that the taps are to take over, and keeps the rest. */
double leak_control_take_gain(LeakControl* self);

/* At the end of a cycle, with the bands' path in the workshop. */
void leak_control_cycle(LeakControl* self, const BandEvidence* evidence, const Workshop* workshop,
                        const Balance* balance);
