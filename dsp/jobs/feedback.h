/* The feedback job: a microphone in, and out the same without what the loudspeakers send back into
 * it. It adds no latency.
 *
 * Only feedback_new() and feedback_free() allocate or lock. Everything else is real-time safe, and
 * no two calls on one job may overlap. */
#pragma once

#include "dsp/fir/path.h"

#include <stdbool.h>

enum {
    FEEDBACK_MIN_GAIN_DB = -24,
    FEEDBACK_MAX_GAIN_DB = 24,
    FEEDBACK_MAX_SHIFT_HZ = 10,
    FEEDBACK_MIN_LENGTH_MS = 20,
    FEEDBACK_MAX_LENGTH_MS = 1000,
    FEEDBACK_MAX_MARGIN_DB = 40,
    FEEDBACK_MAX_DUCKING_DB = 60,
};

/* No sample of the output is ever larger, bypassed or not. */
#define FEEDBACK_CEILING 1.0F

/* Every field is finite and within its range: the caller sees to that.
 *
 *                 shift_hz  length_ms
 *   speech        8         340        speech hides a shift well, and more of it learns faster
 *   singing       5         340        the defaults
 *   instrument    2         340        held notes beat against their shifted echo
 *
 * Bypass takes away the subtraction, the shift and the gain, and keeps the path. If that path says
 * that the bare loop would howl, the output is turned down until it would not, and the status is
 * FEEDBACK_GUARDING. Otherwise a bypassed input under the ceiling keeps its bits. */
typedef struct {
    double gain_db;   /* of the output. The path is learned behind it, so it needs no relearning */
    double shift_hz;  /* the greatest frequency shift, from 0; less is used when less will do */
    double length_ms; /* of the path: the host's round trip, and the room's reverberation */
    bool adapt;       /* false freezes the path; a howl is still turned down */
    bool enabled;
} FeedbackSettings;

static const FeedbackSettings DEFAULT_FEEDBACK_SETTINGS = {
    .gain_db = 0,
    .shift_hz = 5,
    .length_ms = 340,
    .adapt = true,
    .enabled = true,
};

/* The values are those of the `status` port. */
typedef enum {
    FEEDBACK_NO_INPUT,  /* the microphone is silent */
    FEEDBACK_LISTENING, /* no feedback has been found */
    FEEDBACK_CANCELLING,
    FEEDBACK_DUCKING, /* turned down, until the path is learned well enough for the gain */
    FEEDBACK_FROZEN,
    FEEDBACK_BYPASSED,
    FEEDBACK_GUARDING, /* bypassed, and turned down because the loop would howl */
    FEEDBACK_STATUS_COUNT,
} FeedbackStatus;

typedef struct {
    double margin_db;  /* estimate of the gain that is still in hand, 0..FEEDBACK_MAX_MARGIN_DB */
    double ducking_db; /* by which the output is turned down, 0..FEEDBACK_MAX_DUCKING_DB */
    double shift_hz;   /* in use */
    FeedbackStatus status;
} FeedbackReport;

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

/* From the output back to the input, in taps[0][0]; delay, drift and curve are zero. Its taps stay
 * valid until the next call that is not const. */
Path feedback_path(const Feedback* self);

/* Changes whenever feedback_path() has new taps. It may wrap. */
uint32_t feedback_path_serial(const Feedback* self);

/* The most taps that a path has at this rate. A restart cuts a longer one. */
static inline uint32_t feedback_max_taps(double rate)
{
    return (uint32_t)lround(rate * FEEDBACK_MAX_LENGTH_MS / 1000);
}
