#include "dsp/adapt/subband/geometry.h"

#include "dsp/base/numbers.h"

/* Bands about 47 Hz apart resolve a voice's harmonics, and still follow its syllables. Two
 * references get twice the hop, so that P stays about as large. */
static const double HOP_S = 512.0 / 48000;

/* A short path gets a short hop, so that it still spans this many band taps. */
static const uint32_t FEWEST_TAPS = 8;

/* Longer than the overlap of the analysis windows, and than a voice stays predictable. */
static const double CYCLE_S = 0.04;
static const uint32_t SHORTEST_CYCLE = 4; /* hops */

/* P takes about 4 (order references)^2 / R bytes, and the time goes into streaming it. The hop
 * grows until it fits this. */
static const size_t COVARIANCE_BYTES = 11 << 20; /* per reference, squared */

/* Elements of P, a group of bands to each, that there is time to update in a second. */
static const double ELEMENTS_PER_S = 0.7e6;
static const double FAST_ELEMENTS_PER_S = 2.3e6;
static const uint32_t FEWEST_LEARNERS = 4;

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
        .groups = GROUPS_OF(2 * hop),
        .taps = taps,
        .size = taps * layout->references,
        .cycle = max_u32(SHORTEST_CYCLE, (uint32_t)lround(CYCLE_S / hop_s)),
        .hop_s = hop_s,
    };
}

Geometry geometry_for(const Layout* layout, uint32_t order)
{
    const double wanted =
        fmin(HOP_S * layout->rate * layout->references, (double)order / FEWEST_TAPS);
    Geometry geometry =
        with_hop(layout, order, nearest_power_of_two(clamp(wanted, MIN_HOP, MAX_HOP)));
    while (geometry.taps > MAX_BAND_TAPS ||
           geometry.groups * triangle(geometry.size) > geometry_most_covariances(layout)) {
        geometry = with_hop(layout, order, 2 * geometry.hop);
    }
    geometry.learners = learners_of(&geometry, ELEMENTS_PER_S);
    geometry.fast_learners = learners_of(&geometry, FAST_ELEMENTS_PER_S);
    return geometry;
}

size_t geometry_most_weights(const Layout* layout)
{
    const Geometry largest = with_hop(layout, MAX_ORDER, MAX_HOP);
    return (size_t)largest.groups * largest.size;
}

size_t geometry_most_covariances(const Layout* layout)
{
    return COVARIANCE_BYTES / sizeof(ComplexLanes) * layout->references * layout->references;
}
