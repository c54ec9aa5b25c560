/* What the user can set of the feedback job, and what it reports back. */
#pragma once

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

/* Without a shift the path cannot be told from the talker, so what is known is kept. */
static inline bool feedback_learns(const FeedbackSettings* settings)
{
    const double least_hz = 0.5;
    return settings->adapt && settings->shift_hz >= least_hz;
}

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
