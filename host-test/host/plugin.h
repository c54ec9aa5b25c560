/* What the bundle's Turtle says of one plugin: its audio ports, controls and presets. */
#pragma once

#include "dsp/base/arena.h"
#include "dsp/base/bounds.h"
#include "host-test/host/error.h"

#include <lilv/lilv.h>

enum {
    MAX_CONTROLS = 48
};

typedef struct {
    const char* label;
    float value;
} ScalePoint;

/* Text that the Turtle lacks is empty, and numbers are NaN. */
typedef struct {
    const char *symbol, *name, *comment;
    const char* unit; /* as it is printed after a value */
    uint32_t port;
    float minimum, maximum, initial;
    bool output, toggled, integer, enumeration, logarithmic, trigger;
    ScalePoint* points; /* [point_count], by value */
    uint32_t point_count;
} ControlPort;

typedef struct {
    const char *uri, *label, *comment;
    float values[MAX_CONTROLS]; /* in the order of the controls; NaN for those it leaves alone */
} Preset;

typedef struct {
    const char* symbol;
    uint32_t port;
} AudioPort;

typedef struct {
    LilvWorld* world;
    const LilvPlugin* lilv;
    const char* uri;
    const char* name;                        /* the end of the URI */
    const char *label, *comment;             /* as hosts show them */
    uint32_t primaries, references, outputs; /* only the echo plugins have references */
    AudioPort primary[MAX_STAGE_CHANNELS], reference[MAX_STAGE_CHANNELS], out[MAX_STAGE_CHANNELS];
    ControlPort controls[MAX_CONTROLS]; /* [control_count], inputs and outputs, in port order */
    uint32_t control_count;
    Preset* presets; /* [preset_count], by label */
    uint32_t preset_count;
} Plugin;

/* All that it returns is in `arena`. */
const Plugin* plugin_describe(LilvWorld* world, const LilvPlugin* lilv, Arena* arena, Error* error);

/* NULL if there is none. */
const ControlPort* plugin_control(const Plugin* plugin, const char* symbol);

/* The label of the scale point at `value`, or NULL. */
const char* control_label(const ControlPort* control, float value);
