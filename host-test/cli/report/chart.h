/* A chart on a Cairo surface: axes, and curves with a legend. */
#pragma once

#include <cairo.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double red, green, blue;
} Colour;

typedef struct {
    double x, y;
} Point;

typedef struct {
    double low, high;
    const char* unit;
    bool logarithmic;
} Axis;

typedef struct {
    cairo_t* cairo;
    double left, top, width, height; /* pixels, of the area inside the axes */
    Axis x, y;
    double heading_width; /* pixels of title and legend, so far */
} Chart;

typedef struct {
    const char* label; /* NULL for none */
    Colour colour;
    bool filled; /* down to the bottom of the chart */
} Pen;

void chart_draw_axes(Chart* chart, const char* title);
void chart_draw_curve(Chart* chart, Pen pen, const Point* points, size_t count);

typedef struct {
    double size; /* pixels */
    bool bold;
    double anchor; /* the share of the text that lies left of its position */
} Lettering;

/* `text` may be any bytes. `at` is on its baseline. Returns its width. */
double draw_text(cairo_t* cairo, Lettering lettering, Point at, const char* text);
