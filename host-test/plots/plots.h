/* The pictures of docs/reference/algorithms.md. Each runs the bare recursions, draws on a white
 * page, and prints its figures as a Markdown table. */
#pragma once

#include "dsp/base/algorithm_names.h"
#include "host-test/cli/report/chart.h"
#include "host-test/tests/support/bare.h"

enum {
    PAGE_WIDTH = 1100, /* pixels */
    LEARNING_HEIGHT = 1230,
    COST_HEIGHT = 885,
    RATE = 48000, /* Hz */
};

extern const Colour COLOURS[5];

void draw_learning(cairo_t* cairo);
void draw_cost(cairo_t* cairo);
