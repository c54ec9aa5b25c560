#include "dsp/output/suppress/critical_bands.h"

#include <math.h>

static const double MIN_SPACING_HZ = 100; /* what the analysis window resolves */
static const double SPACING = 0.168;      /* of the frequency: a critical band */

static float position(const CriticalBands* bands, uint32_t band, uint32_t bin)
{
    return bands->offset[band] + bands->slope[band] * (float)(int)(bin - bands->first[band]);
}

static void measure_widths(CriticalBands* bands)
{
    float rising = 0;
    for (uint32_t b = 0; b < bands->count; ++b) {
        bands->width[b] = rising;
        rising = 0;
        for (uint32_t k = bands->first[b]; k < bands->first[b + 1]; ++k) {
            bands->width[b] += 1 - position(bands, b, k);
            rising += position(bands, b, k);
        }
    }
}

CriticalBands critical_bands_make(double rate, uint32_t size)
{
    CriticalBands bands = {0};
    const double bin_hz = rate / size;
    for (double centre = 0; bands.count < BANDS && centre < rate / 2; ++bands.count) {
        const double spacing = fmax(MIN_SPACING_HZ, SPACING * centre);
        const double first = ceil(centre / bin_hz);
        bands.first[bands.count] = (uint32_t)first;
        bands.offset[bands.count] = (float)((first * bin_hz - centre) / spacing);
        bands.slope[bands.count] = (float)(bin_hz / spacing);
        centre += spacing;
    }
    /* The last band is flat from its centre on. */
    bands.offset[bands.count - 1] = bands.slope[bands.count - 1] = 0;
    bands.first[bands.count] = size / 2 + 1;
    measure_widths(&bands);
    return bands;
}

typedef struct {
    float error, estimate;
} PowerSums;

static void add(PowerSums* sums, PowerSums terms, float weight)
{
    sums->error += weight * terms.error;
    sums->estimate += weight * terms.estimate;
}

static float dot(Complex a, Complex b)
{
    return a.re * b.re + a.im * b.im;
}

BandPowers critical_bands_measure(const CriticalBands* bands, const Complex* error,
                                  const Complex* estimate)
{
    BandPowers powers = {0};
    PowerSums rising = {0};
    for (uint32_t b = 0; b < bands->count; ++b) {
        PowerSums sums = rising;
        rising = (PowerSums){0};
        for (uint32_t k = bands->first[b]; k < bands->first[b + 1]; ++k) {
            const Complex e = error[k];
            const Complex y = estimate[k];
            const PowerSums terms = {dot(e, e), dot(y, y)};
            add(&sums, terms, 1 - position(bands, b, k));
            add(&rising, terms, position(bands, b, k));
        }
        powers.error[b] = sums.error;
        powers.estimate[b] = sums.estimate;
    }
    return powers;
}

void critical_bands_add_power(const CriticalBands* bands, const Complex* bins, float power[BANDS])
{
    float from_below = 0;
    for (uint32_t b = 0; b < bands->count; ++b) {
        float whole = 0;
        float rising = 0;
        for (uint32_t k = bands->first[b]; k < bands->first[b + 1]; ++k) {
            const float square = bins[k].re * bins[k].re + bins[k].im * bins[k].im;
            whole += square;
            rising += square * position(bands, b, k);
        }
        power[b] += from_below + greater(whole - rising, 0);
        from_below = rising;
    }
}

void critical_bands_spread(const CriticalBands* bands, const float values[BANDS],
                           float* restrict bins)
{
    for (uint32_t b = 0; b < bands->count; ++b) {
        const float rise = b + 1 < bands->count ? values[b + 1] - values[b] : 0;
        for (uint32_t k = bands->first[b]; k < bands->first[b + 1]; ++k) {
            bins[k] = values[b] + rise * position(bands, b, k);
        }
    }
}
