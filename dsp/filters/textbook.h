/* The learner for algorithms 1 to 11: runs one of the time-domain filters, and publishes its path
 * to the convolver. */
#pragma once

#include "dsp/convolver.h"
#include "dsp/settings.h"

typedef struct Textbook Textbook;

Textbook* textbook_new(Arena* arena, const Layout* layout, Isa isa, Convolver* convolver);

/* The order in force: that of the settings, held to the algorithm's cap. */
uint32_t textbook_taps(const Layout* layout, const Settings* settings);

/* The forgetting time in force, in seconds. */
double textbook_memory(const Layout* layout, const Settings* settings);

/* Begins afresh from the convolver's taps (w-bar), at a tick's start. Called after a restart, a
 * change of algorithm or order, a thaw, and whenever the reference's history has been realigned. */
void textbook_start(Textbook* textbook, const Settings* settings);

/* Follows a change in any setting but the algorithm and the order. */
void textbook_tune(Textbook* textbook, const Settings* settings);

/* Learns from the span. Returns true if it wrote its own a priori estimate to `estimate`, as it
 * does without `protect`; false if the convolver's estimate stands. Not called while frozen. */
bool textbook_process(Textbook* textbook, const Span* span, float* const estimate[]);
