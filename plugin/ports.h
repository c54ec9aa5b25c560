/* The ports of the three plugins, and what their values mean to the canceller.
 *
 * Controls come first, so that their indices are the same in every plugin. The audio ports follow:
 * primaries, references, outputs. Released indices are fixed, so newer controls come after those.
 */
#pragma once

#include "dsp/base/bounds.h"
#include "dsp/base/settings.h"

typedef enum {
    /* Inputs */
    PORT_ADAPT,
    PORT_RESET,
    PORT_MONITOR,
    PORT_SUPPRESS,
    PORT_NONLINEAR,
    PORT_ENABLED,
    PORT_ORDER,
    PORT_FORGETTING,
    PORT_ALGORITHM,
    PORT_PROTECT,
    PORT_STEP,
    PORT_REGULARIZATION,
    PORT_ALIGN,
    PORT_DELAY,
    PORT_LOOKAHEAD,
    /* Outputs */
    PORT_STATUS,
    PORT_REDUCTION,
    PORT_LAG,
    PORT_DRIFT,
    PORT_TAPS,
    PORT_MEMORY,
    PORT_LATENCY,
    /* Inputs after the audio ports */
    PORT_SCALE,
    CONTROL_COUNT,
} Control;

enum {
    FIRST_AUDIO_PORT = PORT_LATENCY + 1,
    ORDER_RATE = 48000, /* Hz: with `scale` on, `order` counts taps at this rate */
};

typedef struct {
    const char* symbol;
    float minimum;
    float maximum;
    float fallback; /* an input's default, and its value while it is NaN or unconnected */
} ControlInfo;

extern const ControlInfo CONTROLS[CONTROL_COUNT];

/* The host's buffers. Any may be NULL. */
typedef struct {
    float* controls[CONTROL_COUNT];
    const float* primary[MAX_CHANNELS];
    const float* reference[MAX_CHANNELS];
    float* out[MAX_CHANNELS];
} Ports;

/* Ignores an index that the layout does not have. */
void ports_connect(Ports* ports, const Layout* layout, uint32_t index, void* buffer);

/* `value` within the control's range, or its fallback for NaN. */
float ports_hold(Control control, float value);

/* These hold each value, on the way in and on the way out. */
Settings ports_read_settings(const Ports* ports, const Layout* layout);
bool ports_read_toggle(const Ports* ports, Control control);
void ports_write_report(const Ports* ports, const Report* report);
