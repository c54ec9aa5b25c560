/* Cross-correlations of two sketches' waves, which is the generalised cross-correlation of Knapp
 * and Carter (1976) with the phase transform. Places and offsets are in samples of the wave. */
#pragma once

#include "dsp/base/fft.h"
#include "dsp/offline/frames.h"
#include "dsp/offline/sync/sketch.h"
#include "dsp/offline/warp_kernels.h"

enum {
    PROBE_LENGTH = FFT_MAX_SIZE / 2, /* samples of the primary that a search compares */
    PROBE_REACH = PROBE_LENGTH / 2,  /* offsets to each side that one correlation holds */
};

/* A guess at the alignment: a straight line through one place of the primary. */
typedef struct {
    int64_t place;
    double offset;
    double slope; /* the speed less one */
} Line;

static inline Line line_at(Line line, int64_t place)
{
    return (Line){place, line.offset + line.slope * (double)(place - line.place), line.slope};
}

typedef struct {
    Line line;
    double score; /* in standard deviations of chance */
} Match;

/* For one thread at a time. */
typedef struct {
    const Sketch *primary, *reference;
    const WarpKernels* kernels;
    SincTable table;
    float *samples, *source, *sum;
    Complex *primary_bins, *bins;
    const float* taper; /* of the primary's stretch, [PROBE_LENGTH] */
    int64_t held_place; /* of the stretch that `primary_bins` holds */
    uint32_t held_length;
} Probe;

Probe probe_make(Arena* arena, const Sketch* primary, const Sketch* reference, Isa isa);

/* Correlates `length` samples around the line's place. Element k of the result, for |k| up to
 * length / 2, is how much of the reference is heard k samples later than the line has it. */
const float* probe_correlate(Probe* probe, Line line, uint32_t length);

/* `count` is a multiple of LANES. */
float probe_energy(const float* samples, uint32_t count);

/* The size that chance gives a correlation. It is that of the loudest quarter of the lags, as the
 * others may meet silence. */
double probe_chance(const float* lags, uint32_t count);

/* And the least that it is taken to be, over PROBE_LENGTH. */
double probe_least_chance(void);

/* The strongest arrival within `reach` samples of the line, at the line's speed. */
Match probe_near(Probe* probe, Line line, double reach);

/* The same within PROBE_REACH, from all of a long stretch of the primary together. */
Match probe_along(Probe* probe, Line line, Range stretch, double reach);

/* The same at every speed. Each thread has a probe. */
Match probe_speeds(Probe probes[], Work* work, Line line, double reach);
