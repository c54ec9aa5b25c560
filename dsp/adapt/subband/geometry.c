#include "dsp/adapt/subband/geometry.h"

#include "dsp/adapt/subband/taper.h"
#include "dsp/base/numbers.h"

#include <stdbool.h>

/* Bands about 47 Hz apart resolve a voice's harmonics, and still follow its syllables. The hop
 * grows with the number of references, so that P stays about as large. */
static const double HOP_S = 512.0 / 48000;

/* A short path gets a short hop, so that it still spans this many band taps. */
static const uint32_t FEWEST_TAPS = 8;

/* Longer than the overlap of the analysis windows, and than a voice stays predictable. */
static const double CYCLE_S = 0.04;
static const uint32_t SHORTEST_CYCLE = 4; /* hops */

/* P takes about 4 (order references)^2 / R bytes, and the time goes into streaming it. The hop
 * grows until it fits this, or is the longest. */
static const size_t COVARIANCE_BYTES = 3 << 20; /* per reference, squared */

/* Elements of P, a group of bands to each, that there is time to update in a second. */
static const double ELEMENTS_PER_S = 0.7e6;
static const double FAST_ELEMENTS_PER_S = 2.3e6;
static const uint32_t FEWEST_LEARNERS = 4;

/* The first guess at a path's energy: it rises steeply through the early taps, and then decays as
 * rooms do. A filter that is longer than most rooms expects a faint tail to its end. */
static const double RISE_DB = 20;  /* per tap */
static const double DECAY_DB = 40; /* over ROOM_S, or over a shorter filter */
static const double HALL_SHARE = 0.03;

static uint32_t learners_of(const Geometry* geometry, double elements_per_s)
{
    const double elements = elements_per_s * geometry->hop_s;
    const uint32_t affordable = (uint32_t)(elements / triangle(geometry->size));
    return min_u32(geometry->groups, max_u32(FEWEST_LEARNERS, affordable));
}

static Geometry with_hop(const Layout* layout, uint32_t order, uint32_t hop)
{
    const uint32_t taps = EARLY_TAPS + divide_up(order, hop) + 1;
    const double hop_s = hop / layout->rate;
    return (Geometry){
        .order = order,
        .hop = hop,
        .groups = min_u32(GROUPS_OF(2 * hop), MAX_GROUPS),
        .taps = taps,
        .size = taps * layout->references,
        .cycle = max_u32(SHORTEST_CYCLE, (uint32_t)lround(CYCLE_S / hop_s)),
        .hop_s = hop_s,
    };
}

static uint32_t longest_hop(const Layout* layout, uint32_t order)
{
    return MAX_HOP_48K * (order > MAX_ORDER_48K ? nearest_power_of_two(layout->rate / 48000) : 1);
}

static bool is_affordable(const Layout* layout, const Geometry* geometry)
{
    const size_t bytes = taper_for(geometry).covariance[geometry->groups] * sizeof(ComplexLanes);
    return geometry->taps <= MAX_BAND_TAPS &&
           bytes <= COVARIANCE_BYTES * layout->references * layout->references;
}

/* With a hop above MAX_HOP_48K there are more bands than MAX_GROUPS hold. The rest are ultrasonic.
 */
Geometry geometry_for(const Layout* layout, uint32_t order)
{
    const double wanted =
        fmin(HOP_S * layout->rate * layout->references, (double)order / FEWEST_TAPS);
    Geometry geometry =
        with_hop(layout, order, nearest_power_of_two(clamp(wanted, MIN_HOP, MAX_HOP_48K)));
    while (geometry.hop < longest_hop(layout, order) && !is_affordable(layout, &geometry)) {
        geometry = with_hop(layout, order, 2 * geometry.hop);
    }
    geometry.learners = learners_of(&geometry, ELEMENTS_PER_S);
    geometry.fast_learners = learners_of(&geometry, FAST_ELEMENTS_PER_S);
    return geometry;
}

/* Sizes step only where the order passes a multiple of MIN_HOP, or the hop doubles. */
GeometryBounds geometry_bounds(const Layout* layout, uint32_t max_order)
{
    GeometryBounds most = {0};
    for (uint32_t order = MIN_HOP; order < max_order + MIN_HOP; order += MIN_HOP) {
        const Geometry geometry = geometry_for(layout, min_u32(order, max_order));
        most.hop = max_u32(most.hop, geometry.hop);
        most.size = max_u32(most.size, geometry.size);
        const Taper taper = taper_for(&geometry);
        most.lines = max_u32(most.lines, geometry.groups * geometry.size);
        most.weights = max_u32(most.weights, taper.taps[geometry.groups]);
        most.covariances = max_u32(most.covariances, taper.covariance[geometry.groups]);
    }
    return most;
}

static double expected_energy(const Geometry* geometry, int32_t tap)
{
    const double taps = geometry->taps - EARLY_TAPS;
    if (tap < 0) {
        return from_decibels(RISE_DB * tap);
    }
    const double room = fmin(taps, ROOM_S / geometry->hop_s);
    return (1 - HALL_SHARE) * from_decibels(-DECAY_DB * tap / room) +
           HALL_SHARE * from_decibels(-DECAY_DB * tap / taps);
}

void geometry_envelope(const Geometry* geometry, float* envelope)
{
    const uint32_t references = geometry->size / geometry->taps;
    float sum = 0;
    for (uint32_t i = 0; i < geometry->size; ++i) {
        const int32_t tap = (int32_t)(i / references) - EARLY_TAPS;
        envelope[i] = (float)expected_energy(geometry, tap);
        sum += envelope[i];
    }
    for (uint32_t i = 0; i < geometry->size; ++i) {
        envelope[i] /= sum;
    }
}
