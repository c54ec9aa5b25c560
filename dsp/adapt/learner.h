/* Whichever algorithm is chosen, behind one face. All of them hand their path to the convolver,
 * and begin from its taps: that is how a path outlives a change of algorithm or order. */
#pragma once

#include "dsp/adapt/subband/subband.h"
#include "dsp/adapt/two_path/two_path.h"
#include "dsp/fir/path_change.h"

typedef struct {
    Subband* subband;
    TwoPath* two_path;
    Settings settings;
    PathChange change;
} Learner;

Learner learner_make(Arena* arena, const Layout* layout, Isa isa, Convolver* convolver);

uint32_t learner_taps(const Layout* layout, const Settings* settings);

double learner_memory(const Layout* layout, const Settings* settings);

void learner_notify(Learner* learner, PathChange change);

/* At every tick's start, after any change. */
void learner_begin_tick(Learner* learner, const Settings* settings);

/* Returns true if it wrote an a priori estimate that is to be used in place of the convolver's. */
bool learner_process(Learner* learner, const Span* span, float* const estimate[]);

/* After the tick's last span. */
void learner_end_tick(Learner* learner, const Span* tick);
