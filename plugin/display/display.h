/* All that a plugin shows. The audio thread posts its readings and fills the scope's tap. The
 * host's GUI thread draws the inline display from the scope, as a window does its pictures. */
#pragma once

#include "plugin/display/inline_display.h"
#include "plugin/display/scope.h"

typedef struct {
    Scope scope;
    const InlineHost* host; /* or NULL */
    atomic_bool lively;     /* the last render had an estimate, which moves with the audio */

    /* The audio thread's own */
    bool tapping;     /* this block */
    bool news;        /* since a render was last asked for */
    uint32_t edition; /* of the snapshot then */
    uint32_t post_in; /* frames until one may be asked for */

    /* The GUI thread's own */
    InlineImage image;
} Display;

void display_init(Display* display, Snapshot* snapshot, const Variant* variant,
                  const LV2_Feature* const* features);

void display_destroy(Display* display);

/* Audio thread, before and after `frames` of processing. It asks for a render if there is news. */
void display_begin(Display* display, const Ports* ports, uint32_t frames);
void display_advance(Display* display, const Ports* ports, uint32_t frames);

/* GUI thread. Returns NULL if there is no room, or no memory. */
const InlineImage* display_render(Display* display, uint32_t max_width, uint32_t max_height);
