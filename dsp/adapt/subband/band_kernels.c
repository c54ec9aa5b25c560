/* One hop of a group of bands: the noise r, the forgetting factor, the process noise q and the
 * change of prior that the recursion in rls.h is given.
 *
 * r is the band's smoothed |e|^2. Dividing by it is the whole defence against double talk: there is
 * no detector, and learning goes on in the gaps of the talker's spectrum. */
#include "dsp/adapt/subband/band_kernels.h"

#include "dsp/adapt/subband/evidence.h"
#include "dsp/adapt/subband/tone_correction.h"

#if VECTOR_BYTES
#include "dsp/adapt/subband/rls_vector.h"
#else
#include "dsp/adapt/subband/rls.h"
#endif

/* The share that a hop has in r: large, to catch a talker's first syllable. The windows overlap, so
 * this goes by hops and not by seconds. */
static const float NOISE_STEP = 0.5F;

static const float LEVEL_S = 2; /* spans a few words */

/* Of r. The rest of e is taken for the taps' own error, which x'k counts already. */
static const float NOISE_SHARE = 0.7F;

/* Of |y|^2: what aliasing leaves, however good the taps. */
static const float ALIASING = 1e-5F;

/* Of the group's |d|^2: what a loud tone spreads through the filter bank and the transform. */
static const float LEAKAGE = 2e-5F;

/* Of the level: an echo that may have appeared where the taps know of none, when P is reset. */
static const float UNSEEN = 0.1F;

/* Of the process noise, the share that is spread along the prior and not where the taps are large.
 */
static const float SCATTERED = 0.1F;

/* A tap's allowed variance is raised at once to this share of its prior. The measurement does the
 * rest, within bounds that keep P positive in single precision. */
static const float LEAST_ALLOWED = 0.5F;
static const float MOST_TIGHTENING = 0.01F;
static const float MOST_LOOSENING = 2;
static const float SLACK = 1.001F; /* so that rounding cannot loosen more than was tightened */

static Outputs filter(const Bands* bands, uint32_t lane)
{
    Outputs out = {0};
    for (uint32_t i = 0; i < bands->size; ++i) {
        const BandTap* tap = &bands->taps[i];
        const Complexes x = load_complexes(bands->input + i, lane);
        const Complexes w = load_complexes(&tap->weight, lane);
        out.y = add_product(out.y, w, x);
        out.held = add_product(out.held, load_complexes(&tap->held, lane), x);
        out.trend = add_product(out.trend, load_complexes(&tap->trend, lane), x);
        out.excitation += bands->envelope[i] * power(x);
        out.energy += power(w);
    }
    return out;
}

static void take_levels(Hop* hop, Complexes e, float leakage)
{
    BandState* state = hop->state;
    const BandSamples* samples = hop->samples;
    const uint32_t lane = hop->lane;
    const Floats x = hop->out.excitation;
    const float step = samples->seconds / (samples->seconds + LEVEL_S);
    const Floats cross = follow(&state->cross, lane, power(hop->d) * x, step);
    const Floats square = follow(&state->square, lane, x * x, step);
    hop->level = min_floats(cross / (square + TINY * TINY), all_floats(hop->rules->ceiling));
    store_reals(&state->level, lane, hop->level);
    hop->noise = follow(&state->noise, lane, power(e), NOISE_STEP) + ALIASING * power(hop->out.y) +
                 leakage + samples->distortion * power(hop->d);
    hop->noise = max_floats(hop->noise, load_reals(&samples->noise, lane));
    hop->bound = max_floats(load_reals(&state->prior, lane), hop->out.energy);
}

/* 1 / lambda. A band forgets only while it hears an echo, so P cannot wind up in a pause. */
static Floats growth_of(const Hop* hop, Floats trace)
{
    const Floats y = power(hop->out.y);
    const Floats growth =
        1 + hop->samples->forgetting * hop->samples->seconds * y / (y + hop->noise);
    return if_above(hop->bound, trace, growth, all_floats(1));
}

/* Writes each tap's q to its `variance`, and follows what P would be had it seen no signal. */
static void set_process_noise(const Hop* hop, const RlsStep* step, Floats trace)
{
    const Bands* bands = hop->bands;
    const uint32_t lane = hop->lane;
    const float seconds = hop->samples->seconds;
    const Floats zero = {0};
    const Floats least = LEAST_ALLOWED * load_reals(&hop->state->prior, lane);
    const Floats steady =
        if_above(2 * hop->bound, trace, all_floats(hop->rules->process_noise * seconds), zero);
    const Floats reset = hop->rules->reset * seconds * (hop->out.energy + UNSEEN * hop->level);
    for (uint32_t i = 0; i < bands->size; ++i) {
        BandTap* tap = &bands->taps[i];
        const Floats allowed = load_reals(&tap->allowed, lane) * step->growth * step->repair;
        const Floats size = power(load_complexes(&tap->weight, lane)) +
                            SCATTERED * bands->shape[i] * hop->out.energy;
        const Floats q = max_floats(least * bands->shape[i] - allowed, zero) +
                         reset * bands->envelope[i] + steady * size;
        store_reals(&tap->allowed, lane, allowed + q);
        store_reals(&tap->variance, lane, q);
    }
}

/* Moves one tap's allowed variance toward its prior. */
static void change_prior(const Hop* hop, RlsStep* step)
{
    step->tap = hop->state->turn;
    RealLanes* allowed = &hop->bands->taps[step->tap].allowed;
    step->prior = load_reals(allowed, hop->lane) + 1e-30F;
    const Floats wanted = load_reals(&hop->state->prior, hop->lane) * hop->bands->shape[step->tap];
    const Floats target =
        min_floats(max_floats(wanted, MOST_TIGHTENING * step->prior), MOST_LOOSENING * step->prior);
    step->tightening = step->prior / target - 1;
    store_reals(allowed, hop->lane, SLACK * target);
}

static Floats trace_of(const Bands* bands, uint32_t lane)
{
    Floats trace = {0};
    for (uint32_t i = 0; i < bands->size; ++i) {
        trace += load_reals(&bands->taps[i].variance, lane);
    }
    return trace;
}

static void adapt(const Hop* hop, Complexes e)
{
    const Floats zero = {0};
    const Floats trace = trace_of(hop->bands, hop->lane);
    const Floats repair = load_reals(&hop->state->repair, hop->lane);
    RlsStep step = {.bands = hop->bands,
                    .lane = hop->lane,
                    .error = e,
                    .noise = NOISE_SHARE * hop->noise,
                    .growth = growth_of(hop, trace),
                    .repair = 1 + repair};
    set_process_noise(hop, &step, trace);
    change_prior(hop, &step);
    const Floats doubt = rls_step(&step);
    /* A negative x'P x* shows that rounding has spoilt P. Its diagonal grows until that ends. */
    store_reals(&hop->state->repair, hop->lane, if_above(zero, doubt, 4 * repair + 1e-6F, zero));
}

static void learn(const Bands* bands, const BandRules* rules, const BandSamples* samples,
                  BandEvidence* evidence)
{
    Hop hop = {.bands = bands, .rules = rules, .samples = samples, .state = bands->state};
    const float leakage = LEAKAGE * group_energy(samples->primary) + samples->floor + TINY;
    for (; hop.lane < LANES; hop.lane += FLOAT_LANES) {
        hop.d = load_complexes(samples->primary, hop.lane);
        hop.estimate = load_complexes(samples->estimate, hop.lane);
        hop.out = filter(bands, hop.lane);
        const Complexes e = difference(hop.d, hop.out.y);
        take_levels(&hop, e, leakage);
        if (sum_floats(hop.out.excitation) > 0) { /* digital silence teaches nothing */
            adapt(&hop, e);
        }
        if (rules->correcting) {
            correct_for_tones(&hop);
        }
        add_evidence(&hop, evidence);
    }
    evidence->learned = true;
    bands->state->turn = (bands->state->turn + 1) % bands->size;
}

const BandKernels ISA_TABLE(band_kernels) = {learn};
