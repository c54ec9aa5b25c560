/* What a job's readings mean to those who show them. */
#pragma once

#include "plugin/display/theme.h"
#include "plugin/display/view.h"

enum {
    NO_CONTROL = 0 /* that is `adapt`, which no legend names */
};

/* Of a status. */
typedef struct {
    const char* words; /* up to 12 letters */
    const char* brief; /* up to 8, for a box as narrow as Carla's */
    Colour colour;
    bool removing; /* so that the estimate of what is left has a meaning */
} Look;

typedef struct Legend {
    const Look* looks; /* [status] */
    SketchKind sketch;

    /* Controls, or NO_CONTROL */
    uint32_t status, latency, monitor;
    uint32_t gauge;   /* the decibels to show first, in place of the estimate */
    uint32_t setting; /* what the sketch needs: the loop's gain, or the supply's frequency */

    double empty_db, full_db; /* the ends of the gauge */
} Legend;

extern const Legend ECHO_LEGEND, BLEED_LEGEND, FEEDBACK_LEGEND, HUM_LEGEND;

/* The figure to show first, or NaN. `controls` holds the ports' values. */
float legend_gauge_db(const Legend* legend, const float controls[], const View* view);

/* Where that lies on the gauge, 0..1. */
double legend_gauge_part(const Legend* legend, double db);

/* Where a point of the sketch lies on its axis, 0..1, and the axis itself. */
typedef struct {
    int bottom_db, top_db;
} SketchAxis;

extern const SketchAxis SKETCH_AXES[];
double sketch_height(SketchKind kind, double db);
