/* A plugin's ports, and the host's buffers behind them.
 *
 * A job's first controls come first, so that their indices are the same in each of its plugins. The
 * audio ports follow: inputs, references, outputs. Released indices are fixed, so any other
 * controls come after those. */
#pragma once

#include "dsp/base/bounds.h"

#include <stdbool.h>

enum {
    MAX_CONTROL_PORTS = 32
};

typedef struct {
    const char* symbol;
    float minimum;
    float maximum;
    float fallback; /* an input's default, and its value while it is NaN or unconnected */
} ControlInfo;

static inline float control_held(const ControlInfo* info, float value)
{
    return isnan(value) ? info->fallback : clampf(value, info->minimum, info->maximum);
}

/* It says what the plugin's Turtle does, and a test holds the two together. */
typedef struct {
    const ControlInfo* controls; /* [control_count], inputs and readings */
    uint32_t control_count;
    uint32_t first_audio; /* the index, and so the count of the controls before it */
    uint32_t channels;    /* audio inputs to clean, and as many outputs */
    uint32_t references;
} PortTable;

/* Of a control, among all the ports. */
static inline uint32_t port_index(const PortTable* table, uint32_t control)
{
    return control + (control < table->first_audio ? 0 : 2 * table->channels + table->references);
}

/* Any of the buffers may be NULL. */
typedef struct {
    const PortTable* table;
    float* controls[MAX_CONTROL_PORTS];
    const float* in[MAX_STAGE_CHANNELS];
    const float* reference[MAX_CHANNELS];
    float* out[MAX_STAGE_CHANNELS];
    float readings[MAX_CONTROL_PORTS]; /* as last written, whether or not they are connected */
} Ports;

/* Ignores an index that the plugin does not have. */
void ports_connect(Ports* ports, uint32_t index, void* buffer);

/* These hold a value to its control's range, on the way in and on the way out. NaN is the
 * fallback. `control` counts in the table. */
double ports_number(const Ports* ports, uint32_t control);
uint32_t ports_integer(const Ports* ports, uint32_t control);
bool ports_toggle(const Ports* ports, uint32_t control);
void ports_write(Ports* ports, uint32_t control, double value);
