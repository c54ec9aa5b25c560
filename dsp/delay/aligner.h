/* Keeps the reference in step with its echo, so that the taps are spent on the room. It steers the
 * delay line by the settings, or by three observers: GCC-PHAT finds an echo, the delay tracker
 * follows it across jumps, and the drift loop follows it in between. The skew gives that loop a
 * first guess. */
#pragma once

#include "dsp/base/findings.h"
#include "dsp/base/settings.h"
#include "dsp/delay/delay_line.h"
#include "dsp/delay/delay_log.h"
#include "dsp/delay/delay_tracker.h"
#include "dsp/delay/drift.h"
#include "dsp/delay/gcc_phat.h"
#include "dsp/delay/skew.h"
#include "dsp/fir/path.h"
#include "dsp/fir/path_change.h"

typedef struct {
    Layout layout;
    Convolver* convolver;
    DelayLine line;
    uint32_t lookahead; /* frames by which the primary is late */
    double onset;       /* frames from the first tap to the strongest arrival */
    bool forgotten;     /* the delay is yet to return to zero */
    bool watching;      /* the observers are up to date */
    bool confirmed;     /* the path has been seen to fit since the restart */
    DelayLog log;
    const Stft* stft;
    const Comparison* comparisons; /* [primaries], which the learner renews once a hop */
    CrossSpectra spectra;
    GccPhat estimator;
    DelayTracker tracker;
    Skew skew;
    Drift drift;
} Aligner;

void aligner_init(Aligner* aligner, Arena* arena, const Layout* layout, Isa isa, const Stft* stft,
                  const Comparison comparisons[], Convolver* convolver);

/* Begins at a path's delay and drift. The convolver holds that path's taps. */
void aligner_restart(Aligner* aligner, double delay, double drift, uint32_t lookahead);

void aligner_forget(Aligner* aligner);

/* Whether these settings would move the delay line. */
bool aligner_must_move(const Aligner* aligner, const Settings* settings, uint32_t lookahead);

/* Moves the delay line to suit the settings, and the taps so that the path stays where it was. */
PathChange aligner_obey(Aligner* aligner, const Settings* settings, uint32_t lookahead);

void aligner_begin_tick(Aligner* aligner, const Settings* settings);

/* Watches a whole tick, and may move the delay line and the path. `taps` is the order in force. */
PathChange aligner_end_tick(Aligner* aligner, const Span* tick, const Settings* settings,
                            uint32_t taps, const Findings* findings);

/* The delay of the first tap, against the primary as it arrives. */
double aligner_delay(const Aligner* aligner);

/* The same of the strongest arrival, once that is known. */
double aligner_lag(const Aligner* aligner);

/* The tap of the strongest arrival. */
uint32_t aligner_arrival(const Aligner* aligner);

/* A path without taps, whose delay and drift are those that a replay from the restart needs. */
Path aligner_origin(const Aligner* aligner);
