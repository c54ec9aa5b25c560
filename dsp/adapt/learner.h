/* All that adapts, behind one face: the chosen algorithm, the tracker on top of it, and the
 * adaptation control over both.
 *
 * Every algorithm hands its path to the convolver, and begins from its taps: that is how a path
 * outlives a change of algorithm or order. In each tick a job calls learner_begin_tick(), then
 * learner_process() for each span, and then learner_end_tick(). */
#pragma once

#include "dsp/adapt/control.h"
#include "dsp/adapt/subband/subband.h"
#include "dsp/adapt/two_path/two_path.h"
#include "dsp/fir/path_change.h"

typedef struct {
    EchoTracker tracker;
    AdaptationControl control;
    float tracked[TICK]; /* this tick's corrected estimate, so far */
    History target;      /* the primary, as the bands learn from it */
    History foreground;  /* the estimate that they are held against */
} LearnerChannel;

typedef struct {
    Layout layout;
    Convolver* convolver;
    Subband* subband;
    TwoPath* two_path; /* NULL for more than MAX_CHANNELS, where only the default algorithm runs */
    LearnerChannel* channels; /* [primaries] */
    const Stft* stft;
    Comparison* comparisons; /* [primaries], renewed in STFT_TURN_COMPARISON */
    Settings settings;
    PathChange change; /* since the last tick's start */
    bool twins;        /* two references have been the same since the restart */
    Ramp tracking;     /* 1 uses the tracker's estimate, and 0 the convolver's */
    Ramp direct;       /* 1 uses a textbook form's own estimate, and 0 the convolver's */
} Learner;

Learner learner_make(Arena* arena, const Layout* layout, Isa isa, const Stft* stft,
                     Convolver* convolver);

/* Clears all history. The convolver's path is in use until the signals speak against it. */
void learner_restart(Learner* learner, const Settings* settings);

uint32_t learner_taps(const Layout* layout, const Settings* settings);

double learner_memory(const Layout* layout, const Settings* settings);

void learner_notify(Learner* learner, PathChange change);

/* Whether it can take on these settings at the next tick without a click. */
bool learner_can_adopt(const Learner* learner, const Settings* wanted);

/* After any change. While `wanted` differs from `settings`, it gets ready for them. */
void learner_begin_tick(Learner* learner, const Settings* settings, const Settings* wanted);

/* Takes a span with the convolver's estimate, and writes the estimate that is to be subtracted.
 * `arrival` is the tap of the path's strongest arrival, or 0 if that is not known. */
void learner_process(Learner* learner, const Span* span, uint32_t arrival, float* const estimate[]);

/* `tick` is the whole tick. */
void learner_end_tick(Learner* learner, const Span* tick);

static inline const Findings* learner_findings(const Learner* learner, uint32_t primary)
{
    return &learner->channels[primary].control.findings;
}

/* Of all primaries together: known if all are, and young or failing if any is. */
Findings learner_joint_findings(const Learner* learner);
