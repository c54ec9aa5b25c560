/* Rectangles and text on pixels, so that the plugin needs no graphics library. */
#pragma once

#include "plugin/display/theme.h"

enum {
    GLYPH_HEIGHT = 7, /* dots */
    GLYPH_PITCH = 6,  /* dots from one character to the next, the last of them blank */
};

typedef struct {
    Colour* pixels; /* [height][width] */
    int width;
    int height;
} Canvas;

/* Both clip to the canvas. x and y are of the top left corner. */
void canvas_fill(const Canvas* canvas, int x, int y, int width, int height, Colour colour);

/* Each dot is a square of `dot` pixels. A character that the font lacks is left blank. */
void canvas_write(const Canvas* canvas, int x, int y, int dot, const char* text, Colour colour);
