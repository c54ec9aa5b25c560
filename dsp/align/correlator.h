/* The cross-correlation of the primary with the undelayed reference, over every lag up to
 * MAX_DELAY_MS, as one cross-spectrum per hop of lag: C[row] = sum of D(m) X(m - row)*.
 *
 * Each bin of each slice is scaled to about one first. So no loud band and no near talker
 * outweighs the rest, and an arrival is a sharp peak. */
#pragma once

#include "dsp/slicer.h"

/* Each bin's usual power, under which it counts for less. */
typedef struct {
    RealLanes groups[SLICE_GROUPS];
} Usual;

typedef struct {
    const Slicer* slicer;
    uint32_t rows;
    uint32_t early;   /* rows of negative lag */
    Slice* reference; /* [rows], X*, a ring, newest first */
    float* weight;    /* [rows], the energy of each of those */
    uint32_t newest;
    float keep;      /* of C, from hop to hop */
    Slice* cross;    /* [rows], C */
    float* variance; /* [rows], of a correlation there, were there no echo */
    float activity;  /* 0..1: how much of both signals the last slice held */
    Usual usual_reference, usual_primary;
} Correlator;

typedef struct {
    double lag; /* frames */
    float height;
    double width; /* frames to where its parabola has lost half its height */
} Peak;

Correlator correlator_make(Arena* arena, const Slicer* slicer, double longest);

void correlator_clear(Correlator* correlator);

/* Once a hop. The pointers are past the newest frames. */
void correlator_listen(Correlator* correlator, const Layout* layout, const float* const reference[],
                       const float* const primary[]);

/* The row that holds a lag. */
uint32_t correlator_row(const Correlator* correlator, double lag);

/* The greatest correlation, of either sign, in a cross-spectrum that belongs to `row`. */
Peak correlator_peak(const Correlator* correlator, const Slice* cross, uint32_t row);

/* The correlation at one lag, in the cross-spectrum of that lag's row. */
float correlator_at(const Correlator* correlator, const Slice* cross, double lag);
