/* When a track's samples play on its container's clock, which the video shares. Time stamps run
 * ahead of the count of samples where a recorder lost a few, or kept another clock. */
#pragma once

#include <stdint.h>

enum {
    MAX_KNOTS = 2048
};

typedef struct {
    double position_s; /* from the track's first sample, by their count */
    double time_s;
} Knot;

/* Starts zeroed. */
typedef struct {
    Knot knots[MAX_KNOTS]; /* [count]; every other one goes whenever they run out */
    uint32_t count;
    int halvings;
} Timeline;

/* Positions come in rising order. */
void timeline_note(Timeline* timeline, double position_s, double time_s);

/* With nothing noted, it is the position. */
double timeline_time(const Timeline* timeline, double position_s);
