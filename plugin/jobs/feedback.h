/* The ports of the feedback plugin, and what their values mean to its job. */
#pragma once

#include "dsp/jobs/feedback.h"
#include "plugin/job.h"

enum {
    FEEDBACK_PORT_GAIN = COMMON_PORTS,
    FEEDBACK_PORT_SHIFT,
    FEEDBACK_PORT_LENGTH,
    FEEDBACK_PORT_ENABLED,
    /* Readings */
    FEEDBACK_PORT_STATUS,
    FEEDBACK_PORT_MARGIN,
    FEEDBACK_PORT_DUCKING,
    FEEDBACK_PORT_SHIFTING,
    FEEDBACK_PORT_COUNT,
};

extern const ControlInfo FEEDBACK_CONTROLS[FEEDBACK_PORT_COUNT];
extern const Job FEEDBACK_JOB;

#define FEEDBACK_PORTS                                                                             \
    {                                                                                              \
        FEEDBACK_CONTROLS, FEEDBACK_PORT_COUNT, FEEDBACK_PORT_COUNT, 1, 0                          \
    }

FeedbackSettings feedback_settings(const Ports* ports);
