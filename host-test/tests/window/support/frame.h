/* The built window in a host's frame, beside its plugin. */
#pragma once

#include "host-test/tests/bundle/support/rig.h"
#include "host-test/tests/window/support/cells.h"
#include "host-test/tests/window/support/desk.h"

#include <lv2/ui/ui.h>

typedef struct {
    double x;    /* of the frame on the screen */
    float scale; /* 0 for no such option */
    bool bare;   /* no feature but the parent */
} FrameOptions;

typedef struct {
    Desk desk;
    Instance* instance;
    double scale;
    Window parent, window;
    int width, height; /* that the window asked for */
    const LV2UI_Descriptor* ui;
    LV2UI_Handle handle;
    LV2UI_Touch touch;
    Panel twin;       /* only to know where the widgets are */
    char record[256]; /* "[" and "]" for a touch and its end, and "w" for a write */
} Frame;

void frame_open(Frame* self, Desk desk, Instance* instance, FrameOptions options);
void frame_close(Frame* self);

/* Calls idle() for at least so long, and until what is drawn is on the screen. */
void frame_idle(Frame* self, double seconds);

/* Tells the window a control's value, as automation does. */
void frame_tell(Frame* self, const char* symbol, float value);

/* In pixels */
Rect frame_rect(const Frame* self, const char* label);
Rect frame_part(const Frame* self, Part part);

void frame_point(Frame* self, const char* label);
void frame_click(Frame* self, const char* label);
void frame_type(Frame* self, const char* letters); /* those without Shift, and \n and \t */
