/* The inline display: the audio thread posts its readings, and the host's GUI thread draws them. */
#pragma once

#include "plugin/display/inline_display.h"
#include "plugin/state/snapshot.h"

typedef struct {
    Snapshot* snapshot;
    const InlineHost* host; /* or NULL */
    atomic_int status;
    atomic_int gauge_db;

    /* The audio thread's own */
    uint32_t edition; /* of the snapshot when a render was last asked for */
    uint32_t post_in; /* frames until the readings are next posted */

    /* The GUI thread's own */
    InlineImage image;
} Display;

void display_init(Display* display, Snapshot* snapshot, const LV2_Feature* const* features);
void display_destroy(Display* display);

/* Audio thread. Follows `frames` of processing, and asks for a render if there is news. */
void display_advance(Display* display, const Ports* ports, uint32_t frames);

/* GUI thread. Returns NULL if there is no room, or no memory. The job has a legend. */
const InlineImage* display_render(Display* display, uint32_t max_width, uint32_t max_height);
