/* The adaptation control of one primary: the one place that decides whether there is an echo,
 * whether its path has changed, and what is to be done about that.
 *
 * It has two witnesses. The tracker says every tick whether the path in use, the foreground filter,
 * still predicts the primary. The bands, which are the background filter, say every cycle whether
 * they would do better, and whether their taps are on the move. The two filters are those of
 * Ochiai, Araseki and Ogihara, "Echo canceler with two echo path models" (1977):
 *
 *                the foreground fits                the background is better
 *   SEARCHING  ----------------------->  REFINING  --------------------------> LEADING
 *       ^ `------------------------------------------------------------------>   |
 *       `------------------------ the foreground fails --------------------------'
 *
 * A foreground that fails is kept, and merely not subtracted, until the background has found
 * something better. So an echo that comes back is cancelled at once, and a new one is learned as
 * from a start. */
#pragma once

#include "dsp/adapt/motion.h"
#include "dsp/adapt/tracking/tracker.h"
#include "dsp/base/findings.h"

typedef enum {
    PHASE_SEARCHING, /* the background began from nothing */
    PHASE_REFINING,  /* it began from the foreground */
    PHASE_LEADING,   /* the foreground is a copy of it */
} Phase;

typedef struct {
    /* Its decisions. The learner takes `start` and `fold`, and sets them back to none. */
    Phase phase;
    Findings findings;
    BandRules rules;
    BandStart start;
    double fold; /* the gain that both filters are to take over from the tracker */

    TrackerEvidence tracked; /* at the last tick */
    double failing_s;        /* of estimate that the primary has not held */
    double fitting_s;        /* of estimate that it has, in this trial */
    double clarity;          /* summed over that time */
    bool proven;             /* a trial has shown the foreground to be good */
    double young_s;          /* of estimate, until a path that began from nothing has settled */
    double refined_s;        /* of estimate, since the bands began */
    bool unripe;             /* the foreground was still young when this search began */

    Motion motion;
    PooledRegression fit, transfer; /* see BandEvidence */
    uint32_t age;                   /* cycles in this phase, up to a few */
    double converging_s;            /* for which the bands get more time */
    double highest_level;           /* in this search */
    double idle_s;                  /* for which the taps have predicted next to nothing */
} AdaptationControl;

/* Has the background begin from nothing. The foreground stays in use for as long as it fits. */
void adaptation_control_search(AdaptationControl* self);

Tracking adaptation_control_tracking(const AdaptationControl* self);

/* Unless the bands are `learning`, it only draws up its findings. */
void adaptation_control_tick(AdaptationControl* self, const TrackerEvidence* evidence,
                             bool learning);

/* Once a hop of `seconds`. */
void adaptation_control_hop(AdaptationControl* self, const Comparison* comparison, double seconds);

/* At the end of a cycle of `seconds`. `playing` says that the reference is well above any noise
 * floor. */
void adaptation_control_cycle(AdaptationControl* self, const BandEvidence* evidence, double seconds,
                              bool playing);
