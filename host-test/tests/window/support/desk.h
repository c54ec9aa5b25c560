/* A private X server, and a user who sits at it. */
#pragma once

#include "plugin/ui/rect.h"

#include <X11/Xlib.h>
#include <X11/keysym.h>
#include <stdint.h>
#include <sys/types.h>

typedef struct {
    pid_t server;
    Display* display;
} Desk;

/* In a scratch folder. It sets $DISPLAY. */
Desk desk_start(void);
void desk_stop(Desk desk);

/* Real events, which the server has dealt with on return. `at` is in the window's pixels. */
void desk_point(Desk desk, Window window, Point at);
void desk_button(Desk desk, unsigned button, bool down);
void desk_click(Desk desk, unsigned button);
void desk_key(Desk desk, KeySym key, bool down);
void desk_tap(Desk desk, KeySym key);

/* A hash of what is on the screen there. */
uint64_t desk_look(Desk desk, Window window, Rect area);

/* One that is mapped and has this name, at any depth, or 0. */
Window desk_find(Desk desk, Window under, const char* name);
