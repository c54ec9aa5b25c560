/* The ports of the hum plugin, and what their values mean to its job. */
#pragma once

#include "dsp/jobs/hum.h"
#include "plugin/job.h"

enum {
    HUM_PORT_MONITOR = COMMON_PORTS,
    HUM_PORT_MAINS,
    HUM_PORT_ENABLED,
    /* Readings */
    HUM_PORT_STATUS,
    HUM_PORT_FREQUENCY,
    HUM_PORT_LEVEL,
    HUM_PORT_COUNT,
};

extern const ControlInfo HUM_CONTROLS[HUM_PORT_COUNT];
extern const Job HUM_JOB;

#define HUM_PORTS                                                                                  \
    {                                                                                              \
        HUM_CONTROLS, HUM_PORT_COUNT, HUM_PORT_COUNT, 1, 0                                         \
    }

HumSettings hum_settings(const Ports* ports);
