/* Prepares the references for a filter, one frame at a time. */
#pragma once

#include "dsp/adapt/textbook/input_line.h"
#include "dsp/adapt/two_path/whitener.h"

#include <stdbool.h>

typedef struct {
    InputLine line;
    Whitener whitener;
    float* past[MAX_CHANNELS]; /* room for a line's worth of whitened frames */
    double rate;
    bool protect;
    double patience; /* silent frames that are passed on before the rest are left out */
    double silent;   /* frames in a row */
    double loudness; /* the recent peak of x'x under protection, and otherwise 0 */
    double dither;   /* its peak */
    uint64_t random;
} Feeder;

Feeder feeder_make(Arena* arena, const Layout* layout, uint32_t max_order, Isa isa);

/* Fills the line with what came before the span. */
void feeder_start(Feeder* feeder, uint32_t order, bool protect, const Span* span);

/* Follows the spectrum of the references. Returns true if the line has been filled again. */
bool feeder_whiten(Feeder* feeder, const Span* span);

/* Follows the forgetting factor, and the level of the references. */
void feeder_begin_tick(Feeder* feeder, double lambda);

/* Sets the frame's regressor, or returns false if frame n of the whitened span is to be left out.
 */
bool feeder_take(Feeder* feeder, const Span* white, uint32_t n, Frame* frame);
