/* What the pointer and the keys do to a panel. `fine` is Shift or Ctrl. */
#pragma once

#include "plugin/ui/panel.h"

/* Any other key is its ASCII letter. */
typedef enum {
    KEY_NEXT = 256,
    KEY_PREVIOUS,
    KEY_UP,
    KEY_DOWN,
    KEY_LEFT,
    KEY_RIGHT,
    KEY_ENTER,
    KEY_ESCAPE,
    KEY_ERASE,
} Key;

void input_press(Panel* panel, Point point);
void input_move(Panel* panel, Point point, bool fine);
void input_release(Panel* panel);
void input_scroll(Panel* panel, Point point, int notches, bool fine);

/* Returns false for a key that means nothing here, and so is the host's. */
bool input_key(Panel* panel, int key, bool fine);

/* What a click or Enter does to the cell that has the focus. */
void input_activate(Panel* panel);

/* Ends the typing, unless what was typed is refused. */
void input_enter_typed(Panel* panel);
