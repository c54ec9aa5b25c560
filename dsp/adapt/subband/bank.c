#include "dsp/adapt/subband/bank.h"

#include "dsp/base/numbers.h"
#include "dsp/base/window.h"

#include <string.h>

/* A Kaiser-windowed low-pass filter. */
typedef struct {
    uint32_t hops; /* length, a multiple of 4 */
    double cutoff; /* in band spacings */
    double beta;
    double gain; /* of its centre tap, times R^-`dilution` */
    double dilution;
} Prototype;

/* Stops at 1.15 spacings, so that what aliases into the band's own part is 70 dB down. */
static const Prototype ANALYSIS = {ANALYSIS_HOPS, 0.6, 7, 1, 0.5};

/* Interpolates a path at the hop: flat over the band, and short, for there are few early taps. */
static const Prototype SPLITTING = {8, 1, 7, 1, 0};

/* Cross-fades neighbouring bands, which sum to one. */
static const Prototype JOINING = {12, 0.5, 5, 0.5, 1};

/* The windows of all hop sizes lie end to end, the shortest first. */
static uint32_t window_start(Prototype prototype, uint32_t hop)
{
    return prototype.hops * (hop - MIN_HOP);
}

static const float* make_windows(Arena* arena, Prototype prototype, uint32_t max_hop)
{
    float* windows = ARENA_NEW(arena, float, window_start(prototype, 2 * max_hop));
    for (uint32_t hop = MIN_HOP; windows && hop <= max_hop; hop *= 2) {
        float* centre = windows + window_start(prototype, hop) + prototype.hops * hop / 2;
        const int32_t half = (int32_t)(prototype.hops * hop / 2);
        const double gain = prototype.gain / pow(hop, prototype.dilution);
        for (int32_t n = 0; n < half; ++n) {
            centre[n] = centre[-n] = (float)(gain * sinc(prototype.cutoff * n / hop) *
                                             kaiser((double)n / half, prototype.beta));
        }
    }
    return windows;
}

Bank bank_make(Arena* arena, uint32_t max_hop, Isa isa)
{
    return (Bank){
        .spectrum = spectrum_make(arena, 2 * max_hop, isa),
        .analysis = make_windows(arena, ANALYSIS, max_hop),
        .splitting = make_windows(arena, SPLITTING, max_hop),
        .joining = make_windows(arena, JOINING, max_hop),
        .padded = ARENA_NEW(arena, float, SPLITTING.hops* max_hop),
    };
}

const float* bank_window(const Bank* bank, uint32_t hop)
{
    return bank->analysis + window_start(ANALYSIS, hop);
}

void bank_analyse(const Bank* bank, const Geometry* geometry, const float* end, ComplexLanes* to,
                  uint32_t stride)
{
    const uint32_t length = ANALYSIS_HOPS * geometry->hop;
    spectrum_fold(&bank->spectrum, 2 * geometry->hop, end - length,
                  bank_window(bank, geometry->hop), length);
    spectrum_forward_low(&bank->spectrum, 2 * geometry->hop, geometry->groups, to, stride);
}

/* The hop of the path at which a window that is centred on band tap `tap` begins. */
static int32_t first_hop(Prototype prototype, uint32_t tap)
{
    return (int32_t)tap - EARLY_TAPS - (int32_t)prototype.hops / 2;
}

void bank_split(const Bank* bank, const Geometry* geometry, const float* const paths[],
                uint32_t count, uint32_t length, uint32_t tap, ComplexLanes* to, uint32_t stride)
{
    const uint32_t hop = geometry->hop;
    const uint32_t span = SPLITTING.hops * hop;
    const int32_t start = first_hop(SPLITTING, tap) * (int32_t)hop;
    const uint32_t gap = start < 0 ? (uint32_t)-start : 0;
    const uint32_t skipped = start < 0 ? 0 : min_u32((uint32_t)start, length);
    memset(bank->padded, 0, span * sizeof(float));
    const uint32_t inside = min_u32(span - gap, length - skipped);
    for (uint32_t c = 0; c < count; ++c) {
        for (uint32_t k = 0; k < inside; ++k) {
            bank->padded[gap + k] += paths[c][skipped + k];
        }
    }
    spectrum_fold(&bank->spectrum, 2 * hop, bank->padded,
                  bank->splitting + window_start(SPLITTING, hop), span);
    spectrum_forward_low(&bank->spectrum, 2 * hop, geometry->groups, to, stride);
}

void bank_join(const Bank* bank, const Geometry* geometry, const ComplexLanes* from,
               uint32_t stride, uint32_t tap, float* path)
{
    const uint32_t hop = geometry->hop;
    const float* window = bank->joining + window_start(JOINING, hop);
    spectrum_inverse_low(&bank->spectrum, 2 * hop, geometry->groups, from, stride);
    for (uint32_t i = 0; i < JOINING.hops; ++i) {
        const int32_t place = first_hop(JOINING, tap) + (int32_t)i;
        if (place < 0 || (uint32_t)place * hop >= geometry->order) {
            continue;
        }
        float* to = path + (uint32_t)place * hop;
        const uint32_t count =
            min_u32(hop, divide_up(geometry->order - (uint32_t)place * hop, LANES) * LANES);
        if (tap == 0 || i == JOINING.hops - 1) {
            memset(to, 0, count * sizeof(float));
        }
        bank->spectrum.kernels->add_products(bank->spectrum.samples + i % 2 * hop, window + i * hop,
                                             to, count);
    }
}
