/* The few things that everything is drawn with. */
#pragma once

#include "plugin/display/theme.h"
#include "plugin/ui/rect.h"

#include <cairo.h>

/* Sizes of text, in points. */
enum {
    SMALL = 11,
    BODY = 12,
    ADVICE = 13,
    LEAD = 18,
    FIGURE = 28
};

typedef enum {
    LEFT,
    CENTRE,
    RIGHT
} Alignment;

typedef struct {
    double size;
    Colour colour;
    Alignment alignment;
    bool bold;
} Lettering;

void pen_colour(cairo_t* cr, Colour colour);
void pen_fill(cairo_t* cr, Rect rect, double radius, Colour colour);
void pen_outline(cairo_t* cr, Rect rect, double radius, double width, Colour colour);
void pen_stroke(cairo_t* cr, double width, Colour colour);
void pen_line(cairo_t* cr, Point from, Point to, double width, Colour colour);

/* On one line, midway up the rectangle. It is set smaller if it would not fit. */
void pen_text(cairo_t* cr, Rect rect, Lettering font, const char* text);
double pen_text_width(cairo_t* cr, Lettering font, const char* text);

/* Broken between words, from the top of the rectangle. Returns the height, and with `draw` false
 * only measures it. */
double pen_paragraph(cairo_t* cr, Rect rect, Lettering font, const char* text, bool draw);
