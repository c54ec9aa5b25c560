/* A panel in an X11 window. Each window has a connection of its own, so that none shares anything
 * with another or with the host's toolkit. */
#pragma once

#include "plugin/ui/panel.h"

typedef struct X11Window X11Window;

/* A `scale` of 0 asks the desktop. NULL if there is no parent, no display of 24 bits, or no memory.
 */
X11Window* x11_open(Panel* panel, uintptr_t parent, double scale);
void x11_close(X11Window* self);

uintptr_t x11_id(const X11Window* self);
void x11_size(const X11Window* self, int* width, int* height); /* pixels */
bool x11_is_shown(const X11Window* self);

/* Hands the panel what has happened. */
void x11_take_events(X11Window* self);

/* Draws the panel's damage. */
void x11_repair(X11Window* self);
