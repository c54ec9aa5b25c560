/* The learner for algorithms 1 to 12: runs one of the time-domain filters, and publishes its path
 * to the convolver. */
#pragma once

#include "dsp/base/settings.h"
#include "dsp/fir/convolver.h"

typedef struct TwoPath TwoPath;

/* It keeps nothing in `loan` from before a start. */
TwoPath* two_path_new(Arena* arena, const Layout* layout, Isa isa, Convolver* convolver, Loan loan);

/* The order in force: that of the settings, held to the algorithm's cap. */
uint32_t two_path_taps(const Layout* layout, const Settings* settings);

/* The forgetting time in force, in seconds. */
double two_path_memory(const Layout* layout, const Settings* settings);

/* Begins afresh from the convolver's taps (w-bar), at a tick's start. Called after a restart, a
 * change of algorithm or order, a thaw, and whenever the reference's history has been realigned. */
void two_path_start(TwoPath* two_path, const Settings* settings);

/* Follows a change in any setting but the algorithm and the order. */
void two_path_tune(TwoPath* two_path, const Settings* settings);

/* Learns from the span. Returns true if it wrote its own a priori estimate to `estimate`, as it
 * does without `protect`; false if the convolver's estimate stands. Not called while frozen. */
bool two_path_process(TwoPath* two_path, const Span* span, float* const estimate[]);
