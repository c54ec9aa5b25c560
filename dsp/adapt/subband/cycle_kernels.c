/* What the bands do at a start and once a cycle.
 *
 * Tap i's prior variance is prior shape(i): an energy per band, times a decay that the group has in
 * common. Both come from the taps, by the rule for maximising the evidence in MacKay, "Bayesian
 * interpolation" (1992):
 *
 *   variance = sum of |w|^2 / sum of g        g = 1 - P(i, i) / allowed(i)
 *
 * where g is how far the signal has determined a tap. So a dry room or a band with no echo soon has
 * few taps left to learn, and they converge sooner and take in less of the talker. */
#include "dsp/adapt/subband/band_kernels.h"

#include "dsp/adapt/subband/rls_step.h"
#include "dsp/base/numbers.h"

/* The first guesses, each of which counts as one determined tap: this share of the band's level
 * for the energy, and the envelope for the shape. */
static const float ECHO_SHARE = 0.6F;

/* Per cycle. */
static const float SHAPE_STEP = 0.3F;
static const float TREND_KEPT = 0.8F;
static const float CORRECTION_KEPT = 0.998F;

static Floats energy_of(const BandTap* tap, uint32_t lane)
{
    return power(load_complexes(&tap->weight, lane));
}

/* The shape is the envelope's and the taps' own, in equal parts. */
static void adopt_shape(const Bands* bands)
{
    float total = 0;
    for (uint32_t i = 0; i < bands->size; ++i) {
        bands->shape[i] = group_energy(&bands->taps[i].weight);
        total += bands->shape[i];
    }
    for (uint32_t i = 0; i < bands->size; ++i) {
        bands->shape[i] = (bands->shape[i] / (total + 1e-30F) + bands->envelope[i]) / 2;
    }
}

static void adopt(const Bands* bands, const BandRules* rules, const ComplexLanes* start,
                  uint32_t known)
{
    for (uint32_t i = 0; i < bands->size; ++i) {
        BandTap* tap = &bands->taps[i];
        tap->weight = tap->latest = tap->held = start[i];
    }
    adopt_shape(bands);
    for (uint32_t lane = 0; lane < LANES; lane += FLOAT_LANES) {
        Floats energy = {0};
        for (uint32_t i = 0; i < bands->size; ++i) {
            energy += energy_of(&bands->taps[i], lane);
        }
        store_reals(&bands->state->prior, lane, energy);
        Complexes* p = covariance_of(bands, lane);
        for (uint32_t i = 0; i < bands->size; ++i) {
            const Floats allowed = energy * bands->envelope[i] + energy_of(&bands->taps[i], lane);
            store_reals(&bands->taps[i].allowed, lane, allowed);
            p[triangle(i) + i].re = allowed * (i < known ? rules->adopted_variance : 1);
        }
    }
}

/* g */
static Floats determined(const BandTap* tap, uint32_t lane)
{
    const Floats allowed = load_reals(&tap->allowed, lane);
    return max_floats(allowed - load_reals(&tap->variance, lane), (Floats){0}) / (allowed + 1e-30F);
}

/* Sums over the lanes of one tap. */
typedef struct {
    Floats energy;     /* |w|^2 / prior */
    Floats determined; /* g */
} Tally;

static void estimate_energy(const Bands* bands, float ceiling, uint32_t lane, Tally tallies[])
{
    Floats sum = ECHO_SHARE * load_reals(&bands->state->level, lane);
    Floats count = all_floats(1);
    Floats energy = {0};
    for (uint32_t i = 0; i < bands->size; ++i) {
        const Floats g = determined(&bands->taps[i], lane);
        sum += energy_of(&bands->taps[i], lane) * (1 / bands->shape[i]);
        count += g;
        energy += energy_of(&bands->taps[i], lane);
        tallies[i].determined += g;
    }
    /* A band passes the ceiling only as far as its taps already have. Any faster, and it would
     * learn a wanted sound from the trace of it that leaks into the reference. */
    const Floats prior = min_floats(sum / count, max_floats(energy, all_floats(ceiling)));
    store_reals(&bands->state->prior, lane, prior);
    const Floats inverse = 1 / (prior + 1e-25F);
    for (uint32_t i = 0; i < bands->size; ++i) {
        tallies[i].energy += energy_of(&bands->taps[i], lane) * inverse;
    }
}

static void estimate_shape(const Bands* bands, const Tally tallies[])
{
    float total = 0;
    for (uint32_t i = 0; i < bands->size; ++i) {
        const float shape = (sum_floats(tallies[i].energy) + bands->envelope[i]) /
                            (sum_floats(tallies[i].determined) + 1);
        bands->shape[i] += SHAPE_STEP * (shape - bands->shape[i]);
        total += bands->shape[i];
    }
    for (uint32_t i = 0; i < bands->size; ++i) {
        bands->shape[i] = clampf(bands->shape[i] / total, 1e-6F * bands->envelope[i], 1);
    }
}

static Complexes hand_on(BandTap* tap, uint32_t lane)
{
    const Complexes w = load_complexes(&tap->weight, lane);
    const Complexes latest = load_complexes(&tap->latest, lane);
    const Complexes moved = difference(latest, load_complexes(&tap->held, lane));
    const Complexes correction =
        times(load_complexes(&tap->correction, lane), all_floats(CORRECTION_KEPT));
    store_complexes(&tap->trend, lane,
                    add_times(moved, load_complexes(&tap->trend, lane), all_floats(TREND_KEPT)));
    store_complexes(&tap->held, lane, latest);
    store_complexes(&tap->latest, lane, w);
    store_complexes(&tap->correction, lane, correction);
    return add_times(correction, w, all_floats(1));
}

static void conclude(const Bands* bands, const BandRules* rules, ComplexLanes* result)
{
    Tally* tallies = (Tally*)bands->scratch;
    memset(tallies, 0, bands->size * sizeof(Tally));
    for (uint32_t lane = 0; lane < LANES; lane += FLOAT_LANES) {
        estimate_energy(bands, rules->ceiling, lane, tallies);
        for (uint32_t i = 0; i < bands->size; ++i) {
            store_complexes(result + i, lane, hand_on(&bands->taps[i], lane));
        }
    }
    estimate_shape(bands, tallies);
}

const CycleKernels ISA_TABLE(cycle_kernels) = {adopt, conclude};
