/* The frame that the pictures share: a title, an axis of decibels, and curves on it. */
#pragma once

#include "plugin/display/legend.h"
#include "plugin/ui/draw/pen.h"

typedef struct {
    Rect title; /* what the title leaves of its line */
    Rect area;
    SketchAxis axis;
} Plot;

/* Where plot_begin() puts the curves. */
Rect plot_area_in(Rect card);

/* Draws only the title, and leaves all the rest as the area. */
Plot plot_bare(cairo_t* cr, Rect card, const char* title);

/* Also draws the axis of decibels, and leaves room for marks under the area. */
Plot plot_begin(cairo_t* cr, Rect card, const char* title, SketchAxis axis);

Point plot_point(const Plot* self, double across, double db);

/* A line of the grid, at `across` from 0 to 1, with a label. */
void plot_mark(cairo_t* cr, const Plot* self, double across, const char* label);

/* For an axis from 0 to `most`, and for that of the view's bands. */
void plot_mark_evenly(cairo_t* cr, const Plot* self, double most, const char* unit);
void plot_mark_bands(cairo_t* cr, const Plot* self);

/* `count` values, from one side to the other. */
void plot_area(cairo_t* cr, const Plot* self, const float db[], int count, Colour colour);
void plot_curve(cairo_t* cr, const Plot* self, const float db[], int count, double width,
                Colour colour);
