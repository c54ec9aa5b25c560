/* Prepares the references for a filter, one frame at a time. */
#pragma once

#include "dsp/filters/input_line.h"
#include "dsp/span.h"

#include <stdbool.h>

typedef struct {
    InputLine line;
    bool protect;
    double rate;
    double patience; /* silent frames that are passed on before the rest are left out */
    double silent;   /* frames in a row */
    double loudness; /* the recent peak of x'x under protection, and otherwise 0 */
    double dither;   /* its peak */
    uint64_t random;
} Feeder;

Feeder feeder_make(Arena* arena, const Layout* layout, uint32_t max_order, Isa isa);

/* Fills the line with what came before the span. */
void feeder_start(Feeder* feeder, uint32_t order, bool protect, const Span* span);

/* Follows the forgetting factor, and the level of the references. */
void feeder_begin_tick(Feeder* feeder, double lambda);

/* Sets the frame's regressor, or returns false if frame n of the span is to be left out. */
bool feeder_take(Feeder* feeder, const Span* span, uint32_t n, Frame* frame);
