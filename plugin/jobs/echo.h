/* The ports of the three echo plugins, and what their values mean to the canceller. */
#pragma once

#include "dsp/base/settings.h"
#include "plugin/job.h"

enum {
    ECHO_PORT_MONITOR = COMMON_PORTS,
    ECHO_PORT_SUPPRESS,
    ECHO_PORT_NONLINEAR,
    ECHO_PORT_ENABLED,
    ECHO_PORT_ORDER,
    ECHO_PORT_FORGETTING,
    ECHO_PORT_ALGORITHM,
    ECHO_PORT_PROTECT,
    ECHO_PORT_STEP,
    ECHO_PORT_REGULARIZATION,
    ECHO_PORT_ALIGN,
    ECHO_PORT_DELAY,
    ECHO_PORT_LOOKAHEAD,
    /* Readings */
    ECHO_PORT_STATUS,
    ECHO_PORT_REDUCTION,
    ECHO_PORT_LAG,
    ECHO_PORT_DRIFT,
    ECHO_PORT_TAPS,
    ECHO_PORT_MEMORY,
    ECHO_PORT_LATENCY,
    /* After the audio ports */
    ECHO_PORT_SCALE,
    ECHO_PORT_COUNT,
};

enum {
    ORDER_RATE = 48000 /* Hz: with `scale` on, `order` counts taps at this rate */
};

extern const ControlInfo ECHO_CONTROLS[ECHO_PORT_COUNT];
extern const Job ECHO_JOB;

#define ECHO_PORTS(primaries, references)                                                          \
    {                                                                                              \
        ECHO_CONTROLS, ECHO_PORT_COUNT, ECHO_PORT_SCALE, primaries, references                     \
    }

Settings echo_settings(const Ports* ports, const Layout* layout);
