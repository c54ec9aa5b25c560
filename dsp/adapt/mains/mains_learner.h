/* All that adapts in the hum job: a search at 50 Hz and one at 60 Hz while no hum is present, the
 * lock on the hum that they find, and the profile that a replay begins from. */
#pragma once

#include "dsp/adapt/mains/lock.h"
#include "dsp/adapt/mains/search.h"
#include "dsp/base/hum_settings.h"

enum {
    GRIDS = 2,
    OPENING_CYCLES = 16
};

typedef struct {
    Cycles cycles; /* at the nominal frequency */
    Search search;
    Harmonics opening[OPENING_CYCLES]; /* the first that were heard after the restart */
    uint32_t opened;
} Grid;

typedef struct {
    CycleBank bank;
    Grid grids[GRIDS];
    Lock lock;
    bool searching;
    HumProfile profile;
    uint32_t serial;  /* changes with the profile */
    double present_s; /* for which hum has been present since the restart, or the reset */
} MainsLearner;

void mains_learner_init(MainsLearner* self, Arena* arena, double rate);

/* Clears all history. `profile` may be NULL, or its own. */
void mains_learner_restart(MainsLearner* self, const HumProfile* profile);

void mains_learner_forget(MainsLearner* self);

/* Takes frames within a tick, and writes the hum that they hold. */
void mains_learner_process(MainsLearner* self, const float* samples, uint32_t frames,
                           const HumSettings* settings, float* hum);

void mains_learner_end_tick(MainsLearner* self, const float tick[TICK],
                            const HumSettings* settings);

/* Writes the frequency and the levels. */
void mains_learner_report(const MainsLearner* self, HumReport* report);
