#include "dsp/offline/sync/probe.h"

#include "dsp/base/lanes.h"
#include "dsp/base/numbers.h"
#include "dsp/offline/sync/candidates.h"
#include "dsp/offline/warp.h"

#include <string.h>

enum {
    TAPS = 16,
    SOURCE = FFT_MAX_SIZE + FFT_MAX_SIZE / 8, /* samples, enough for the steepest slope */
    SPEEDS = 111,                             /* a step moves a probe's ends by 1.6 samples */
};
static const double BETA = 5;
static const double SLOPE_STEP = 3.8e-4;
static const double STEEPEST = 0.05;

/* A few samples of sound can match anything. So chance counts as at least this share of what two
 * waves that never pause would give. */
static const double LEAST_CHANCE = 0.25;

float probe_energy(const float* samples, uint32_t count)
{
    RealLanes sums = {0};
    for (size_t n = 0; n < count; n += LANES) {
        for (size_t lane = 0; lane < LANES; ++lane) {
            sums.at[lane] += samples[n + lane] * samples[n + lane];
        }
    }
    return lanes_sum(&sums);
}

Probe probe_make(Arena* arena, const Sketch* primary, const Sketch* reference, Isa isa)
{
    float* taper = ARENA_NEW(arena, float, PROBE_LENGTH);
    for (uint32_t n = 0; taper && n < PROBE_LENGTH; ++n) {
        taper[n] = (float)sin(M_PI * n / PROBE_LENGTH);
    }
    return (Probe){
        .primary = primary,
        .reference = reference,
        .kernels = warp_kernels(isa),
        .table = sinc_table_make(arena, TAPS, BETA),
        .samples = ARENA_NEW(arena, float, FFT_MAX_SIZE),
        .source = ARENA_NEW(arena, float, SOURCE),
        .sum = ARENA_NEW(arena, float, PROBE_LENGTH + 1),
        .primary_bins = ARENA_NEW(arena, Complex, FFT_MAX_SIZE / 2 + 1),
        .bins = ARENA_NEW(arena, Complex, FFT_MAX_SIZE / 2 + 1),
        .taper = taper,
    };
}

/* The stretch lies at the end of the transform, which puts lag 0 a quarter of the way in. */
static void transform_primary(Probe* self, int64_t place, uint32_t length)
{
    if (self->held_place == place && self->held_length == length) {
        return;
    }
    float* stretch = self->samples + length;
    memset(self->samples, 0, length * sizeof(float));
    sketch_read(self->primary, place - length / 2, length, stretch);
    const size_t stride = PROBE_LENGTH / length;
    for (size_t n = 0; n < length; ++n) {
        stretch[n] *= self->taper[n * stride] / (float)(2 * length);
    }
    fft_forward(2 * length, self->samples, self->primary_bins);
    self->held_place = place;
    self->held_length = length;
}

static void transform_reference(Probe* self, Line line, uint32_t length)
{
    const double step = 1 + clamp(line.slope, -STEEPEST, STEEPEST);
    const double start = (double)line.place + line.offset - step * length;
    const double first = floor(start) - TAPS;
    sketch_read(self->reference, (int64_t)first, (uint32_t)(2 * length * step) + 3 * TAPS,
                self->source);
    self->kernels->resample(&self->table, self->source, start - first, step, self->samples,
                            2 * length);
    fft_forward(2 * length, self->samples, self->bins);
}

const float* probe_correlate(Probe* probe, Line line, uint32_t length)
{
    transform_primary(probe, line.place, length);
    transform_reference(probe, line, length);
    for (size_t k = 0; k <= length; ++k) {
        const Complex d = probe->primary_bins[k];
        const Complex x = probe->bins[k];
        probe->bins[k] = (Complex){d.re * x.re + d.im * x.im, d.im * x.re - d.re * x.im};
    }
    fft_inverse(2 * length, probe->bins, probe->samples);
    return probe->samples + length / 2;
}

double probe_chance(const float* lags, uint32_t count)
{
    enum {
        SECTIONS = 4
    };
    const uint32_t section = count / SECTIONS;
    float most = 0;
    for (uint32_t i = 0; i < SECTIONS; ++i) {
        most = fmaxf(most, probe_energy(lags + i * section, section));
    }
    return sqrt((double)most / section);
}

double probe_least_chance(void)
{
    return LEAST_CHANCE * SKETCH_RMS * SKETCH_RMS * sqrt(PROBE_LENGTH / 2.0);
}

static Match strongest(const float* lags, Line line, double reach)
{
    const int32_t most = (int32_t)fmin(reach, PROBE_REACH);
    int32_t peak = 0;
    float height = 0;
    for (int32_t k = -most; k <= most; ++k) {
        if (fabsf(lags[k]) > height) {
            height = fabsf(lags[k]);
            peak = k;
        }
    }
    const double least = probe_least_chance();
    line.offset -= peak * (1 + line.slope);
    return (Match){line,
                   (double)height / fmax(probe_chance(lags - PROBE_REACH, PROBE_LENGTH), least)};
}

Match probe_near(Probe* probe, Line line, double reach)
{
    const int32_t sides = (int32_t)ceil((reach - PROBE_REACH) / PROBE_LENGTH);
    Match best = {line, 0};
    double highest = 0;
    for (int32_t i = -sides; i <= sides; ++i) {
        Line moved = line;
        moved.offset += i * PROBE_LENGTH * (1 + line.slope);
        const Match match = strongest(probe_correlate(probe, moved, PROBE_LENGTH), moved, reach);
        const double distance_s = (match.line.offset - line.offset) / probe->primary->rate;
        const double favoured = match.score * candidates_favour(distance_s);
        if (favoured > highest) {
            highest = favoured;
            best = match;
        }
    }
    return best;
}

Match probe_along(Probe* probe, Line line, Range stretch, double reach)
{
    float* sum = probe->sum + PROBE_REACH;
    memset(probe->sum, 0, (PROBE_LENGTH + 1) * sizeof(float));
    for (int64_t place = stretch.first; place < stretch.end; place += PROBE_LENGTH / 2) {
        const float* lags = probe_correlate(probe, line_at(line, place), PROBE_LENGTH);
        for (int32_t k = -PROBE_REACH; k <= PROBE_REACH; ++k) {
            sum[k] += lags[k];
        }
    }
    return strongest(sum, line, reach);
}

typedef struct {
    Probe* probes;
    Line line;
    double reach;
    Match matches[SPEEDS];
} SpeedSearch;

static void try_speed(void* context, uint32_t index, uint32_t thread)
{
    SpeedSearch* search = context;
    Line line = search->line;
    line.slope = (index - (SPEEDS - 1) / 2.0) * SLOPE_STEP;
    search->matches[index] = probe_near(&search->probes[thread], line, search->reach);
}

Match probe_speeds(Probe probes[], Work* work, Line line, double reach)
{
    SpeedSearch search = {probes, line, .reach = reach};
    work_share(work, try_speed, &search, SPEEDS);
    Match best = {line, 0};
    for (uint32_t i = 0; i < SPEEDS; ++i) {
        best = search.matches[i].score > best.score ? search.matches[i] : best;
    }
    return best;
}
