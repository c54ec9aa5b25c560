/* The page of a plot: a heading, levels and reduction over time, and spectra. A command adds its
 * own charts, in rows under those over time and in the corner beside the spectra. */
#pragma once

#include "host-test/cli/files/outputs.h"
#include "host-test/cli/report/chart.h"
#include "host-test/cli/report/survey.h"

enum {
    LEFT = 64,   /* pixels: the margin */
    FULL = 1104, /* the width of a chart that has a row to itself */
    HALF = 516,  /* the corner's width */
    MAX_POINTS = MAX_SLICES,
};

typedef struct {
    Point points[MAX_POINTS];
    size_t count;
} Curve;

typedef struct {
    cairo_t* cairo;
    Axis time; /* the whole take, in seconds or in minutes */
    int extra_rows;
} Figure;

/* The survey has its spectra. `file` gives the title, and may be any bytes. */
Figure figure_begin(const char* file, const Survey* survey, int extra_rows);

/* A page of `height` pixels with only a heading, for a plot that is all a command's own. */
Figure figure_blank(const char* title, const char* subtitle, int height);

/* The level before and after, on a time axis of its own. */
void figure_draw_levels(const Figure* figure, const Levels* levels, const char* title, int top,
                        int height);

Chart figure_row(const Figure* figure, int row, Axis y);
Chart figure_corner(const Figure* figure, Axis x, Axis y);

/* Writes a PNG, and frees the figure. */
bool figure_write(Figure* figure, Output* output, Error* error);

/* A curve that is full stays as it is. */
void add_point(Curve* curve, double x, double y);

/* A range of decibels that reaches from the curves' peak down. */
Axis level_axis(const Curve* curves, size_t count, const char* unit);

/* A track's spectrum, and the axis to draw it on. */
void trace_spectrum(const Survey* survey, Track track, Curve* curve);
Axis frequency_axis(const Survey* survey);
