#include "dsp/offline/sync/sketch.h"

#include "dsp/base/bounds.h"
#include "dsp/base/fft.h"
#include "dsp/base/numbers.h"
#include "dsp/offline/frames.h"

#include <string.h>

static const double WINDOW_S = 0.05;   /* resolves a voice's harmonics and its syllables */
static const double LOWEST_HZ = 100;   /* small loudspeakers play nothing below */
static const double HIGHEST_HZ = 3800; /* of the levels, so that every rate has them */
static const double PASSBAND = 0.8;    /* of the wave's, which leaves room for a short sinc */
static const float EMPTY = 1e-7F;      /* of a spectrum's mean power: a bin that holds nothing */
static const float SILENT = 1e-14F;    /* power per sample: under a 24-bit converter's last bit */
static const float LEVEL_BIAS_DB = 20; /* centres the levels in a byte */

enum {
    TASK_HOPS = 64,
    POLARITY_PLACES = 64, /* at which the channels are compared */
    POLARITY_FRAMES = 512,
};

typedef struct {
    float *input, *samples, *sum; /* `sum` is the overlap-add of the wave */
    Complex* bins;
} Scratch;

typedef struct {
    Work* work;
    const Recording* recording;
    Sketch* sketch;
    float mix[MAX_TRACKS];
    uint32_t size, small;             /* of the transforms, at the two rates */
    uint32_t edges[SKETCH_BANDS + 1]; /* bins */
    float* window;                    /* a sine, [size] */
    Scratch scratch[MAX_THREADS];
} Sketcher;

/* Each channel joins the mix with the sign that adds to it, so that an inverted pair survives. */
static void choose_polarities(Sketcher* self)
{
    const uint32_t channels = self->recording->channels;
    double products[MAX_TRACKS][MAX_TRACKS] = {{0}};
    for (uint64_t place = 0; channels > 1 && place < POLARITY_PLACES; ++place) {
        float block[POLARITY_FRAMES * MAX_TRACKS];
        work_read(self->work, self->recording,
                  (int64_t)(self->recording->frames * place / POLARITY_PLACES), POLARITY_FRAMES,
                  block);
        for (uint32_t i = 0; i < POLARITY_FRAMES * channels; ++i) {
            const uint32_t c = i % channels;
            for (uint32_t other = 0; other < c; ++other) {
                products[c][other] += (double)block[i] * (double)block[i - c + other];
            }
        }
    }
    for (uint32_t c = 0; c < channels; ++c) {
        double agreement = 0;
        for (uint32_t other = 0; other < c; ++other) {
            agreement += products[c][other] * (double)self->mix[other];
        }
        self->mix[c] = agreement < 0 ? -1 : 1;
    }
}

static float power_of(Complex bin)
{
    return bin.re * bin.re + bin.im * bin.im;
}

static float mean_power(const Complex* bins, uint32_t first, uint32_t end)
{
    float sum = 0;
    for (uint32_t k = first; k < end; ++k) {
        sum += power_of(bins[k]);
    }
    return sum / (float)(end - first);
}

static void take_levels(const Sketcher* self, const Complex* bins, int8_t levels[SKETCH_BANDS])
{
    for (uint32_t b = 0; b < SKETCH_BANDS; ++b) {
        const float power =
            mean_power(bins, self->edges[b], self->edges[b + 1]) / (float)self->size;
        levels[b] = (int8_t)lrintf(clampf(10 * log10f(power + SILENT) + LEVEL_BIAS_DB, -127, 127));
    }
}

static void whiten(const Sketcher* self, Complex* bins)
{
    const uint32_t first = self->edges[0];
    const uint32_t end = (uint32_t)(PASSBAND * self->small / 2);
    const float least = EMPTY * mean_power(bins, first, end) + SILENT * (float)self->size;
    const float size = SKETCH_RMS / sqrtf((float)(end - first));
    for (uint32_t k = 0; k <= self->small / 2; ++k) {
        const float gain = k < first || k >= end ? 0 : size / sqrtf(power_of(bins[k]) + least);
        bins[k] = (Complex){gain * bins[k].re, gain * bins[k].im};
    }
}

/* Window h is centred on the start of hop h, so a task takes one window more than it has hops. */
static void sketch_hops(void* context, uint32_t index, uint32_t thread)
{
    const Sketcher* self = context;
    const Scratch* scratch = &self->scratch[thread];
    Sketch* sketch = self->sketch;
    const Range hops = part_of((Range){0, sketch->hops}, TASK_HOPS, index);
    const uint32_t count = (uint32_t)length_of(hops);
    const uint32_t hop = self->size / 2;
    const uint32_t small_hop = self->small / 2;
    work_read_mix(self->work, self->recording, self->mix, (hops.first - 1) * hop, (count + 2) * hop,
                  scratch->input);
    memset(scratch->sum, 0, (count + 2) * small_hop * sizeof(float));
    for (size_t h = 0; h <= count; ++h) {
        for (size_t n = 0; n < self->size; ++n) {
            scratch->samples[n] = self->window[n] * scratch->input[h * hop + n];
        }
        fft_forward(self->size, scratch->samples, scratch->bins);
        if (h < count) {
            take_levels(self, scratch->bins, sketch->levels[(size_t)hops.first + h]);
        }
        whiten(self, scratch->bins);
        fft_inverse(self->small, scratch->bins, scratch->samples);
        for (size_t n = 0; n < self->small; ++n) {
            scratch->sum[h * small_hop + n] +=
                self->window[n * sketch->decimation] * scratch->samples[n];
        }
    }
    for (uint32_t n = 0; n < count * small_hop; ++n) {
        sketch->wave[hops.first * small_hop + n] =
            (int8_t)lrintf(clampf(scratch->sum[small_hop + n], -127, 127));
    }
}

static void prepare(Sketcher* self, Arena* arena, double rate)
{
    for (uint32_t b = 0; b <= SKETCH_BANDS; ++b) {
        const double hertz = LOWEST_HZ * pow(HIGHEST_HZ / LOWEST_HZ, (double)b / SKETCH_BANDS);
        self->edges[b] =
            max_u32((uint32_t)lround(hertz * self->size / rate), b ? self->edges[b - 1] + 1 : 1);
    }
    self->window = ARENA_NEW(arena, float, self->size);
    for (uint32_t n = 0; self->window && n < self->size; ++n) {
        self->window[n] = (float)sin(M_PI * n / self->size);
    }
    for (uint32_t t = 0; t < self->work->threads; ++t) {
        self->scratch[t] = (Scratch){
            .input = ARENA_NEW(arena, float, (TASK_HOPS + 2) * self->size / 2),
            .samples = ARENA_NEW(arena, float, self->size),
            .sum = ARENA_NEW(arena, float, (TASK_HOPS + 2) * self->small / 2),
            .bins = ARENA_NEW(arena, Complex, self->size / 2 + 1),
        };
    }
    choose_polarities(self);
}

Sketch sketch_make(Arena* arena, Work* work, const Recording* recording, double rate)
{
    const uint32_t size = nearest_power_of_two(WINDOW_S * rate);
    const uint32_t decimation = 1U << (uint32_t)log2(rate / MIN_RATE);
    const uint32_t hops = parts_of((Range){0, (int64_t)recording->frames}, size / 2);
    Sketch sketch = {
        .decimation = decimation,
        .rate = rate / decimation,
        .hop_s = size / rate / 2,
        .length = (int64_t)hops * (size / 2 / decimation),
        .hops = hops,
        .levels = arena_take(arena, (size_t)hops * SKETCH_BANDS),
    };
    sketch.wave = ARENA_NEW(arena, int8_t, sketch.length);
    Sketcher sketcher = {work, recording, &sketch, .size = size, .small = size / decimation};
    Arena scratch = {0};
    prepare(&sketcher, &scratch, rate);
    if (work_has_memory(work, arena) && work_has_memory(work, &scratch)) {
        work_share(work, sketch_hops, &sketcher, divide_up(hops, TASK_HOPS));
    }
    arena_free(&scratch);
    return sketch;
}

bool sketch_is_silent(const Sketch* sketch)
{
    for (int64_t n = 0; n < sketch->length; ++n) {
        if (sketch->wave[n]) {
            return false;
        }
    }
    return true;
}

void sketch_read(const Sketch* sketch, int64_t first, uint32_t count, float* samples)
{
    const Range held = overlap((Range){first, first + count}, (Range){0, sketch->length});
    memset(samples, 0, count * sizeof(float));
    for (int64_t n = held.first; n < held.end; ++n) {
        samples[n - first] = sketch->wave[n];
    }
}
