/* All that a window knows of its plugin. */
#pragma once

#include "plugin/display/legend.h"
#include "plugin/ports.h"

typedef struct {
    const struct Page* page;
    PortTable ports;
    float values[MAX_CONTROL_PORTS]; /* of the controls and readings, within their ranges */
    double rate;
    bool viewing; /* the host lets the window look into the plugin; if not, `view` stays empty */
    View view;
    float trail[VIEW_COLUMNS]; /* the page's chief reading over time, for a window with no view */

    int status;        /* the port's, once it has lasted long enough to be read */
    double doubtful_s; /* for which the port has said otherwise */
    bool has_worked;   /* the plugin has been seen to remove something */
} Mirror;

/* False if `uri` is not one of Quell's plugins. */
bool mirror_init(Mirror* self, const char* uri, double rate);

/* Holds the value to the control's range. Returns whether it has changed. */
bool mirror_set(Mirror* self, uint32_t control, float value);

/* Once for each frame of the pictures. */
void mirror_advance(Mirror* self, double seconds);

static inline double mirror_value(const Mirror* self, uint32_t control)
{
    return (double)self->values[control];
}

static inline bool mirror_is_on(const Mirror* self, uint32_t control)
{
    return self->values[control] > 0;
}
