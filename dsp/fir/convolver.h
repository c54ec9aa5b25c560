/* The path in use, and its convolution with the reference at zero latency.
 *
 * A learner fills the draft and publishes it. The convolver prepares it over the next ticks, then
 * fades to it. So the echo stays cancelled whatever the learner is doing. */
#pragma once

#include "dsp/base/arena.h"
#include "dsp/base/simd/isa.h"
#include "dsp/base/span.h"

enum {
    PARTITION = 512, /* frames */
};

typedef struct Convolver Convolver;

/* For paths of up to `capacity` taps, which is above PARTITION and at most layout_max_order(). */
Convolver* convolver_new(Arena* arena, const Layout* layout, uint32_t capacity, Isa isa);

/* Another of the same kind for the same references, which transforms them once for both. They are
 * given the same times, and restarted together. One that has missed some ticks is realigned. */
Convolver* convolver_new_beside(Arena* arena, const Convolver* other, Isa isa);

uint32_t convolver_capacity(const Convolver* convolver);

/* Clears the taps and the history. */
void convolver_restart(Convolver* convolver);

/* Writes `estimate[p][0, frames)`, and reads only the span's reference. */
void convolver_process(Convolver* convolver, const Span* span, float* const estimate[]);

/* In place of convolver_process(), for a reference that depends on the estimate within the tick.
 * The convolver has one primary and one reference, and `past` points past the last frame before the
 * tick that begins at `time`. Writes what the past alone adds to that tick's estimate, and the
 * first taps, through which the caller adds the rest frame by frame. */
void convolver_foresee(Convolver* convolver, const float* past, uint64_t time, float estimate[TICK],
                       float head[TICK]);

/* Whether the last draft is in use, so that the next may be written. */
bool convolver_ready(const Convolver* convolver);

/* As many taps as the capacity, with stale contents, to be filled over any number of ticks once
 * ready. */
float* convolver_draft(Convolver* convolver, uint32_t primary, uint32_t reference);

/* Adopts the first `length` taps of every draft. */
void convolver_publish(Convolver* convolver, uint32_t length);

/* At a tick's start: the reference's history has been replaced. Whatever was published is in use
 * from the next frame on, without a fade; taps past 16896 follow within some ticks. */
void convolver_realign(Convolver* convolver);

/* At a tick's start: multiplies all that it holds of one primary's path, the draft too, at once. */
void convolver_scale(Convolver* convolver, uint32_t primary, float scale, uint32_t draft_length);

/* Publishes the path in use, moved `frames` earlier. Taps that leave either end are lost. */
void convolver_shift(Convolver* convolver, int32_t frames, uint32_t length);

/* The taps last published, which stay as they are until the next publication. */
float* convolver_taps(const Convolver* convolver, uint32_t primary, uint32_t reference);
uint32_t convolver_length(const Convolver* convolver);

/* Changes with each publication. It may wrap. */
uint32_t convolver_serial(const Convolver* convolver);
