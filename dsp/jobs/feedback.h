/* The feedback job: a microphone in, and out the same without what the loudspeakers send back into
 * it. It adds no latency.
 *
 * Only feedback_new() and feedback_free() allocate or lock. Everything else is real-time safe, and
 * no two calls on one job may overlap. */
#pragma once

#include "dsp/base/feedback_settings.h"
#include "dsp/fir/path.h"

typedef struct Feedback Feedback;

/* Returns NULL if the rate is outside MIN_RATE..MAX_RATE or memory runs out. */
Feedback* feedback_new(double rate);

void feedback_free(Feedback* self);

/* Clears all history, and cancels with `path` from the next frame on. `path` is at the job's rate,
 * or NULL to begin with nothing learned. The room or the fader may have changed since a path was
 * stored: if its loop would howl without it, the output begins turned down, and comes up. */
void feedback_restart(Feedback* self, const Path* path);

/* Takes effect at the next tick, and so at once after a restart. Cheap if nothing changed. */
void feedback_configure(Feedback* self, const FeedbackSettings* settings);

/* Reset: first turns the output down to where the bare loop is stable, and then forgets the path.
 * The gain comes back as the path is learned again. */
void feedback_forget(Feedback* self);

/* `in` may be NULL (silence), `out` may be NULL, and they may be the same. */
void feedback_process(Feedback* self, const float* in, float* out, uint32_t frames);

FeedbackReport feedback_report(const Feedback* self);

/* The last path that was seen to fit, from the output of TICK frames ago back to the input. It is
 * in taps[0][0], and delay, drift and curve are zero. Its taps stay valid until the next call that
 * is not const. */
Path feedback_path(const Feedback* self);

/* Changes whenever feedback_path() has new taps. It may wrap. */
uint32_t feedback_path_serial(const Feedback* self);

/* The most taps that a path has at this rate. A restart cuts a longer one. */
static inline uint32_t feedback_max_taps(double rate)
{
    return (uint32_t)lround(rate * FEEDBACK_MAX_LENGTH_MS / 1000);
}
