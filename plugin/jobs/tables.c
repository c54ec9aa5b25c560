/* Each job's controls and readings. They stand apart from the jobs, so that the window links them
 * without the signal processing. */
#include "plugin/jobs/bleed.h"
#include "plugin/jobs/echo.h"
#include "plugin/jobs/feedback.h"
#include "plugin/jobs/hum.h"

const ControlInfo ECHO_CONTROLS[ECHO_PORT_COUNT] = {
    [PORT_ADAPT] = {"adapt", 0, 1, 1},
    [PORT_RESET] = {"reset", 0, 1, 0},
    [ECHO_PORT_MONITOR] = {"monitor", 0, 1, 0},
    [ECHO_PORT_SUPPRESS] = {"suppress", 0, 60, 0},
    [ECHO_PORT_NONLINEAR] = {"nonlinear", 0, 1, 0},
    [ECHO_PORT_ENABLED] = {"enabled", 0, 1, 1},
    [ECHO_PORT_ORDER] = {"order", 1, MAX_ORDER_48K, 16384},
    [ECHO_PORT_FORGETTING] = {"forgetting", 0, 1, 0.99F},
    [ECHO_PORT_ALGORITHM] = {"algorithm", 0, ALGORITHM_COUNT - 1, ALGORITHM_SUBBAND},
    [ECHO_PORT_PROTECT] = {"protect", 0, 1, 1},
    [ECHO_PORT_STEP] = {"step", 1e-5F, 2, 0.5F},
    [ECHO_PORT_REGULARIZATION] = {"regularization", 1e-8F, 100, 0.01F},
    [ECHO_PORT_ALIGN] = {"align", 0, 1, 1},
    [ECHO_PORT_DELAY] = {"delay", 0, MAX_DELAY_MS, 0},
    [ECHO_PORT_LOOKAHEAD] = {"lookahead", 0, MAX_LOOKAHEAD_MS, 0},
    [ECHO_PORT_STATUS] = {"status", 0, STATUS_COUNT - 1, 0},
    [ECHO_PORT_REDUCTION] = {"reduction", -20, 100, 0},
    [ECHO_PORT_LAG] = {"lag", -100, 2000, 0},
    [ECHO_PORT_DRIFT] = {"drift", -1000, 1000, 0},
    [ECHO_PORT_TAPS] = {"taps", 0, MAX_ORDER, 0},
    [ECHO_PORT_MEMORY] = {"memory", 0, 3600, 0},
    [ECHO_PORT_LATENCY] = {"latency", 0, 11520, 0}, /* 60 ms at MAX_RATE */
    [ECHO_PORT_SCALE] = {"scale", 0, 1, 0},
};

#define REDUCTION(n) [BLEED_PORT_REDUCTION + (n)-1] = {"reduction_" #n, -20, 60, 0}

const ControlInfo BLEED_CONTROLS[BLEED_PORT_REDUCTION + MAX_MICROPHONES] = {
    [PORT_ADAPT] = {"adapt", 0, 1, 1},
    [PORT_RESET] = {"reset", 0, 1, 0},
    [BLEED_PORT_MONITOR] = {"monitor", 0, 1, 0},
    [BLEED_PORT_SUPPRESS] = {"suppress", 0, MAX_BLEED_SUPPRESS_DB, 0},
    [BLEED_PORT_LENGTH] = {"length", MIN_BLEED_MS, MAX_BLEED_MS, 350},
    [BLEED_PORT_DISTANT] = {"distant", 0, 1, 0},
    [BLEED_PORT_ENABLED] = {"enabled", 0, 1, 1},
    [BLEED_PORT_STATUS] = {"status", 0, BLEED_STATUS_COUNT - 1, 0},
    [BLEED_PORT_LATENCY] = {"latency", 0, 6080, 0}, /* 32 ms at MAX_RATE */
    REDUCTION(1),
    REDUCTION(2),
    REDUCTION(3),
    REDUCTION(4),
    REDUCTION(5),
    REDUCTION(6),
    REDUCTION(7),
    REDUCTION(8),
};

const ControlInfo FEEDBACK_CONTROLS[FEEDBACK_PORT_COUNT] = {
    [PORT_ADAPT] = {"adapt", 0, 1, 1},
    [PORT_RESET] = {"reset", 0, 1, 0},
    [FEEDBACK_PORT_GAIN] = {"gain", FEEDBACK_MIN_GAIN_DB, FEEDBACK_MAX_GAIN_DB, 0},
    [FEEDBACK_PORT_SHIFT] = {"shift", 0, FEEDBACK_MAX_SHIFT_HZ, 5},
    [FEEDBACK_PORT_LENGTH] = {"length", FEEDBACK_MIN_LENGTH_MS, FEEDBACK_MAX_LENGTH_MS, 340},
    [FEEDBACK_PORT_ENABLED] = {"enabled", 0, 1, 1},
    [FEEDBACK_PORT_STATUS] = {"status", 0, FEEDBACK_STATUS_COUNT - 1, 0},
    [FEEDBACK_PORT_MARGIN] = {"margin", 0, FEEDBACK_MAX_MARGIN_DB, 0},
    [FEEDBACK_PORT_DUCKING] = {"ducking", 0, FEEDBACK_MAX_DUCKING_DB, 0},
    [FEEDBACK_PORT_SHIFTING] = {"shifting", 0, FEEDBACK_MAX_SHIFT_HZ, 0},
};

const ControlInfo HUM_CONTROLS[HUM_PORT_COUNT] = {
    [PORT_ADAPT] = {"adapt", 0, 1, 1},
    [PORT_RESET] = {"reset", 0, 1, 0},
    [HUM_PORT_MONITOR] = {"monitor", 0, 1, 0},
    [HUM_PORT_MAINS] = {"mains", 0, MAINS_COUNT - 1, MAINS_AUTOMATIC},
    [HUM_PORT_ENABLED] = {"enabled", 0, 1, 1},
    [HUM_PORT_STATUS] = {"status", 0, HUM_STATUS_COUNT - 1, 0},
    [HUM_PORT_FREQUENCY] = {"frequency", 0, HUM_HIGHEST_HZ, 0},
    [HUM_PORT_LEVEL] = {"level", HUM_SILENT_DB, 0, HUM_SILENT_DB},
};
