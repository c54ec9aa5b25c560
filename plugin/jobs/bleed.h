/* The ports of the three bleed plugins, and what their values mean to the debleeder. */
#pragma once

#include "dsp/jobs/bleed.h"
#include "plugin/job.h"

enum {
    BLEED_PORT_MONITOR = COMMON_PORTS,
    BLEED_PORT_SUPPRESS,
    BLEED_PORT_LENGTH,
    BLEED_PORT_DISTANT,
    BLEED_PORT_ENABLED,
    /* Readings */
    BLEED_PORT_STATUS,
    BLEED_PORT_LATENCY,
    /* After the audio ports, one for each microphone */
    BLEED_PORT_REDUCTION,
};

/* The values of the `status` port. */
typedef enum {
    BLEED_LISTENING, /* no leak is known */
    BLEED_CANCELLING,
    BLEED_FROZEN,
    BLEED_BYPASSED,
    BLEED_STATUS_COUNT,
} BleedStatus;

extern const ControlInfo BLEED_CONTROLS[BLEED_PORT_REDUCTION + MAX_MICROPHONES];
extern const Job BLEED_JOB;

#define BLEED_PORTS(microphones)                                                                   \
    {                                                                                              \
        BLEED_CONTROLS, BLEED_PORT_REDUCTION + (microphones), BLEED_PORT_REDUCTION, microphones, 0 \
    }

BleedSettings bleed_settings(const Ports* ports);
