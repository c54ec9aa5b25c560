/* The cross-correlation of the primary with the undelayed reference, over every lag up to
 * MAX_DELAY_MS, as one cross-spectrum per hop of lag: C[row] = sum of D(m) X(m - row)*.
 *
 * Each bin of each spectrum is scaled to about one first. So no loud band and no near talker
 * outweighs the rest, and an arrival is a sharp peak. */
#pragma once

#include "dsp/base/stft.h"

/* Each bin's usual power, under which it counts for less. */
typedef struct {
    RealLanes groups[STFT_GROUPS];
} Usual;

typedef struct {
    const Stft* stft;
    uint32_t rows;
    uint32_t early;       /* rows of negative lag */
    StftFrame* reference; /* [rows], X*, a ring, newest first */
    float* weight;        /* [rows], the energy of each of those */
    uint32_t newest;
    float keep;       /* of C, from hop to hop */
    StftFrame* cross; /* [rows], C */
    float* variance;  /* [rows], of a correlation there, were there no echo */
    Usual usual_reference, usual_primary;
} CrossSpectra;

typedef struct {
    double lag; /* frames */
    float height;
    double width; /* frames to where its parabola has lost half its height */
} Peak;

/* A peak counts if it is this many deviations above chance, and this far above the rows' mean peak,
 * for a steady tone correlates at every lag. */
static const float SIGNIFICANCE = 10;
static const float PROMINENCE = 2.5F;

CrossSpectra cross_spectra_make(Arena* arena, const Stft* stft, double longest);

void cross_spectra_clear(CrossSpectra* spectra);

/* Once a hop. The pointers are past the newest frames. */
void cross_spectra_listen(CrossSpectra* spectra, const Layout* layout,
                          const float* const reference[], const float* const primary[]);

/* The row that holds a lag. */
uint32_t cross_spectra_row(const CrossSpectra* spectra, double lag);

/* The greatest correlation, of either sign, in a cross-spectrum that belongs to `row`. */
Peak cross_spectra_peak(const CrossSpectra* spectra, const StftFrame* cross, uint32_t row);

/* The correlation at one lag, in the cross-spectrum of that lag's row. */
float cross_spectra_at(const CrossSpectra* spectra, const StftFrame* cross, double lag);
