/* What is behind a QuellFilter: a bare recursion, with no protection and no restarts of its own. */
#pragma once

#include "dsp/adapt/textbook/input_line.h"
#include "dsp/adapt/textbook/runner.h"
#include "plugin/lib/quell.h"

struct QuellFilter {
    Arena arena;
    const FilterType* type;
    Runner runner;
    InputLine line;
    const float* silence; /* the end of order + LOOK_BACK zeros */
    double silent;        /* frames in a row */
    bool started, diverged;
};
