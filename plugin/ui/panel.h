/* A window's contents and behaviour, apart from X11 and from LV2. Positions are in points. */
#pragma once

#include "plugin/ui/layout.h"

/* What a panel asks of its host. `control` counts in the job's table. */
typedef struct {
    void* handle;
    void (*write)(void* handle, uint32_t control, float value);
    void (*touch)(void* handle, uint32_t control, bool held);
} PanelHost;

typedef enum {
    DOING_NOTHING,
    DOING_DRAG,
    DOING_TYPING,
    DOING_MENU,
} Doing;

enum {
    ALL_PARTS = (1 << (PARTS + 1)) - 1 /* and the gaps between them */
};

typedef struct {
    Mirror mirror;
    PanelHost host;
    Tab tab;
    PanelLayout layout;
    uint32_t damage; /* a bit for each Part that must be drawn again */

    int hover;      /* the cell under the pointer, or NO_CELL */
    double hover_s; /* for which it has rested there */
    int focus;      /* the cell that keys and `doing` go to, or NO_CELL */
    bool keyboard;  /* the focus was last moved or used by a key, and is shown */

    Doing doing;
    Point pointer;   /* where a drag has got to */
    double position; /* and its knob, before rounding */
    Text typed;
    bool refused; /* what was typed */
    int item;     /* of the menu */

    int clicked;     /* the cell of the last click */
    double click_s;  /* since then */
    double resets_s; /* until the trigger is let go */
} Panel;

bool panel_init(Panel* self, const char* uri, double rate, PanelHost host);
void panel_resize(Panel* self, double width, double height);
void panel_choose_tab(Panel* self, Tab tab);

/* The host has changed a port. */
void panel_port_changed(Panel* self, uint32_t control, float value);

/* The user has. Outside a drag this is a touch of its own. */
void panel_set(Panel* self, uint32_t control, double value);
void panel_press_reset(Panel* self);

/* Ends a drag, and drops what is being typed or chosen. */
void panel_let_go(Panel* self);

void panel_advance(Panel* self, double seconds);

/* Readings change with every block, and are drawn only when this is called. */
void panel_show_readings(Panel* self);

/* The cell whose tooltip is due, or NULL. */
const Cell* panel_tip(const Panel* self);
