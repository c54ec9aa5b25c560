#include "dsp/align/correlator.h"

#include "dsp/numbers.h"

#include <string.h>

enum {
    POINTS = 4 * SLICE_BINS, /* of a row's correlation: twice oversampled, to interpolate peaks */
    OWN = POINTS / 2,        /* those of them that are nearer to this row than to the next */
};

static const double MEMORY_S = 0.12; /* short, so that a jump soon shows */
static const double USUAL_S = 2;
static const float QUIET = 0.03F;   /* of a bin's usual power: a pause, more noise than sound */
static const float LEAKAGE = 1e-6F; /* of a slice's power: what the window smears everywhere */

Correlator correlator_make(Arena* arena, const Slicer* slicer, double longest)
{
    const uint32_t early = (uint32_t)ceil(MAX_LOOKAHEAD_MS / (1000 * slicer->hop_s));
    const uint32_t rows = early + (uint32_t)longest / slicer->hop;
    return (Correlator){
        .slicer = slicer,
        .rows = rows,
        .early = early,
        .keep = (float)retention(slicer->hop_s, MEMORY_S),
        .reference = ARENA_NEW(arena, Slice, rows),
        .weight = ARENA_NEW(arena, float, rows),
        .cross = ARENA_NEW(arena, Slice, rows),
        .variance = ARENA_NEW(arena, float, rows),
    };
}

void correlator_clear(Correlator* correlator)
{
    memset(correlator->reference, 0, correlator->rows * sizeof(Slice));
    memset(correlator->weight, 0, correlator->rows * sizeof(float));
    memset(correlator->cross, 0, correlator->rows * sizeof(Slice));
    memset(correlator->variance, 0, correlator->rows * sizeof(float));
    correlator->usual_reference = correlator->usual_primary = (Usual){0};
    correlator->activity = 0;
}

/* `sign` -1 conjugates it too. Returns the energy that is left. */
static float whiten(Slice* slice, Usual* usual, float step, float sign)
{
    const float least = LEAKAGE * slice_energy(slice) + 1e-20F;
    for (int g = 0; g < SLICE_GROUPS; ++g) {
        ComplexLanes* group = &slice->groups[g];
        float* mean = usual->groups[g].at;
        for (int lane = 0; lane < LANES; ++lane) {
            const float power = bin_power(group, lane);
            mean[lane] += step * (power - mean[lane]);
            const float scale = 1 / sqrtf(power + QUIET * mean[lane] + least);
            group->re[lane] *= scale;
            group->im[lane] *= scale * sign;
        }
    }
    return slice_energy(slice);
}

void correlator_listen(Correlator* correlator, const Layout* layout, const float* const reference[],
                       const float* const primary[])
{
    const Slicer* slicer = correlator->slicer;
    const float step = (float)(slicer->hop_s / USUAL_S);
    const uint32_t rows = correlator->rows;
    const uint32_t newest = correlator->newest = (correlator->newest + rows - 1) % rows;
    Slice* x = &correlator->reference[newest];
    slicer_take(slicer, reference, layout->references, 0, x);
    correlator->weight[newest] = whiten(x, &correlator->usual_reference, step, -1);

    Slice d;
    slicer_take(slicer, primary, layout->primaries, correlator->early * slicer->hop, &d);
    const float weight = whiten(&d, &correlator->usual_primary, step, 1) / SLICE_BINS;
    correlator->activity = fminf(weight, correlator->weight[newest] / SLICE_BINS);

    const float keep = correlator->keep;
    for (uint32_t row = 0, at = newest; row < rows; ++row, at = at + 1 < rows ? at + 1 : 0) {
        slicer->spectrum.kernels->average_products(d.groups, correlator->reference[at].groups, keep,
                                                   correlator->cross[row].groups, SLICE_GROUPS);
        correlator->variance[row] =
            keep * keep * correlator->variance[row] + 2 * weight * correlator->weight[at];
    }
}

uint32_t correlator_row(const Correlator* correlator, double lag)
{
    const double row = round(lag / correlator->slicer->hop) + correlator->early;
    return (uint32_t)clamp(row, 0, correlator->rows - 1);
}

static double lag_of(const Correlator* correlator, uint32_t row)
{
    return ((double)row - correlator->early) * correlator->slicer->hop;
}

/* Returns the correlation from -OWN to OWN points around the row's lag, with point 0 first. */
static const float* correlation_of(const Correlator* correlator, const Slice* cross)
{
    const Slicer* slicer = correlator->slicer;
    memcpy(slicer->bins, cross, sizeof *cross);
    memset(slicer->bins + SLICE_GROUPS, 0,
           (GROUPS_OF(POINTS) - SLICE_GROUPS) * sizeof(ComplexLanes));
    spectrum_inverse(&slicer->spectrum, POINTS, slicer->bins, 1);
    return slicer->spectrum.samples;
}

static float point(const float* correlation, int32_t index)
{
    return correlation[(uint32_t)index % POINTS];
}

/* Two Hann windows overlap less as they slide apart: by 0.66 halfway to the next row. */
static float overlap(double index)
{
    const double part = index / OWN;
    return (float)(1 - 1.36 * part * part);
}

Peak correlator_peak(const Correlator* correlator, const Slice* cross, uint32_t row)
{
    const float* correlation = correlation_of(correlator, cross);
    int32_t best = 0;
    float height = 0;
    for (int32_t index = -OWN / 2; index <= OWN / 2; ++index) {
        if (fabsf(point(correlation, index)) > height) {
            height = fabsf(point(correlation, index));
            best = index;
        }
    }
    const double before = (double)point(correlation, best - 1);
    const double top = (double)point(correlation, best);
    const double after = (double)point(correlation, best + 1);
    const double bend = before - 2 * top + after;
    const double vertex = best + (bend * top < 0 ? clamp((before - after) / (2 * bend), -1, 1) : 0);
    const double width = sqrt(fabs(top) / (fabs(bend) + 1e-20)) * correlator->slicer->hop / OWN;
    return (Peak){lag_of(correlator, row) + vertex * correlator->slicer->hop / OWN,
                  (float)top / overlap(best), width};
}

float correlator_at(const Correlator* correlator, const Slice* cross, double lag)
{
    const double offset = lag - lag_of(correlator, correlator_row(correlator, lag));
    const double index = clamp(offset * OWN / correlator->slicer->hop, -OWN / 2.0, OWN / 2.0);
    return point(correlation_of(correlator, cross), (int32_t)lround(index)) / overlap(index);
}
