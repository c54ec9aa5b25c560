/* Weighted RLS in its Kalman form, in every band. Cost 9 M^2 multiply-adds per band and hop.
 *
 *   e = d - w'x      k = P x*      w += k e / (r + x'k)      P -= k k^H / (r + x'k)
 *
 * r is the band's smoothed |e|^2. Dividing by it is the whole defence against double talk: there is
 * no detector, and learning goes on in the gaps of the talker's spectrum.
 *
 * The prior is learned too (cycle_kernels.c), and P must follow it. To change the precision of tap
 * t's prior by delta is to measure w(t) = 0 with that precision, so each hop does that for one tap
 * in turn, at the cost of a second outer product. */
#include "dsp/adapt/subband/band_kernels.h"

#include "dsp/adapt/subband/covariance.h"
#include "dsp/base/numbers.h"

/* Shares that a new value has in a mean, per hop. The windows overlap, so these go by hops. */
static const float NOISE_STEP = 0.5F; /* quick, to catch a talker's first syllable */
static const float LOUDNESS_STEP = 0.5F;
static const float MISS_STEP = 0.2F;
static const float DIRECTION_STEP = 0.04F;
static const float EXCITATION_KEPT = 0.95F; /* of its peak */

static const float LEVEL_S = 2; /* spans a few words */

/* Of r. The rest of e is taken for the taps' own error, which x'k counts already. */
static const float NOISE_SHARE = 0.75F;

/* Of |y|^2: what aliasing leaves, however good the taps. */
static const float ALIASING = 1e-5F;

/* Of the group's |d|^2: what a loud tone spreads through the filter bank and the transform. */
static const float LEAKAGE = 2e-5F;

/* Of the level: an echo that may have appeared where the taps know of none, as P is reopened for
 * it, and as the trend is judged against it. */
static const float UNSEEN = 0.1F;
static const float UNSEEN_WITNESSED = 0.03F;

/* Of |y|^2 that counts as noise when the gain is judged, so that no few bands decide. */
static const float GAIN_MISFIT = 0.01F;

/* Of the process_noise, the share that is spread along the prior and not where the taps are large.
 */
static const float SCATTERED = 0.1F;

/* A tap's allowed variance is raised at once to this share of its prior. The measurement does the
 * rest, within bounds that keep P positive in single precision. */
static const float LEAST_ALLOWED = 0.5F;
static const float MOST_TIGHTENING = 0.01F;
static const float MOST_LOOSENING = 2;
static const float SLACK = 1.001F; /* so that rounding cannot loosen more than was tightened */

/* The correction takes some 15 hops to come back through the convolver, which bounds its step. */
static const float CORRECTION_STEP = 0.15F;
static const float CORRECTION_FLOOR = 0.3F; /* of the excitation whose echo would equal the noise */
static const float MOVEMENT_WEIGHT = 50;    /* of the trend's power against the miss's */
static const float CHANCE_STEADINESS = 0.1F;

static const float TINY = 1e-18F; /* a power under any signal's */
static const float NO_VARIANCE = 1e-25F;

/* What the taps make of this hop's input. */
typedef struct {
    Complexes y, held, trend;
    Floats excitation; /* X */
    Floats energy;     /* |w|^2 */
} Outputs;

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

/* One vector of lanes during one hop. */
typedef struct {
    const Bands* bands;
    const BandRules* rules;
    BandState* state;
    uint32_t lane;
    float seconds;
    float distortion; /* see BandSamples */
    float leakage;    /* into each band from the others */
    Complexes d;
    Outputs out;
    Floats noise; /* r */
    Floats level; /* see BandState */
    Floats prior;
    Floats bound;   /* of P's trace, which forgetting cannot pass */
    Operands* taps; /* [M] */
} Hop;

static void take_levels(Hop* hop, Complexes e)
{
    BandState* state = hop->state;
    const uint32_t lane = hop->lane;
    const Floats x = hop->out.excitation;
    const Floats y = power(hop->out.y);
    const float step = hop->seconds / (hop->seconds + LEVEL_S);
    const Floats cross = follow(&state->cross, lane, power(hop->d) * x, step);
    const Floats square = follow(&state->square, lane, x * x, step);
    hop->level = min_floats(cross / (square + TINY * TINY), all_floats(hop->rules->ceiling));
    store_reals(&state->level, lane, hop->level);
    hop->noise = follow(&state->noise, lane, power(e), NOISE_STEP) + ALIASING * y + hop->leakage +
                 hop->distortion * power(hop->d);
    hop->prior = load_reals(&state->prior, lane);
    hop->bound = max_floats(hop->prior, hop->out.energy);
}

/* 1 / lambda. A band forgets only while it hears an echo, so P cannot wind up in a pause. */
static Floats growth_of(const Hop* hop, Floats spread)
{
    const Floats y = power(hop->out.y);
    const Floats growth = 1 + hop->rules->forgetting * hop->seconds * y / (y + hop->noise);
    return if_above(hop->bound, spread, growth, all_floats(1));
}

/* Makes the pass over P, and returns x'k. */
static Floats predict(Hop* hop)
{
    const Bands* bands = hop->bands;
    const uint32_t lane = hop->lane;
    const Floats zero = {0};
    const Floats before = load_reals(&hop->state->spread, lane);
    const Floats growth = growth_of(hop, before);
    const Floats root_growth = root_floats(growth);
    const Floats pull = load_reals(&hop->state->pull, lane) * growth;
    const Floats repair = 1 + load_reals(&hop->state->repair, lane);
    const Floats process_noise = if_above(
        2 * hop->bound, before, all_floats(hop->rules->process_noise * hop->seconds), zero);
    const Floats reset = hop->rules->reset * hop->seconds * (hop->out.energy + UNSEEN * hop->level);

    Complexes* row = covariance_of(bands, lane);
    Floats spread = zero;
    for (uint32_t i = 0; i < bands->size; row += ++i) {
        BandTap* tap = &bands->taps[i];
        Operands* own = &hop->taps[i];
        own->u = times(load_complexes(&tap->downdate, lane), root_growth);
        own->c = load_complexes(&tap->column, lane);
        own->x = load_complexes(bands->input + i, lane);
        const Complexes pulled = times(own->c, pull);
        const Complexes k = covariance_row(row, hop->taps, i, growth, pulled);

        const Floats allowed = load_reals(&tap->allowed, lane) * growth * repair;
        const Floats added =
            max_floats(LEAST_ALLOWED * bands->shape[i] * hop->prior - allowed, zero) +
            reset * bands->envelope[i] +
            process_noise * (power(load_complexes(&tap->weight, lane)) +
                             SCATTERED * bands->shape[i] * hop->out.energy);
        const Floats left = row[i].re * growth - power(own->u) - correlation(pulled, own->c);
        row[i].re = max_floats(left, zero) * repair + added;
        store_reals(&tap->allowed, lane, allowed + added);
        store_reals(&tap->variance, lane, row[i].re);
        own->k = add_times(k, conjugate(own->x), row[i].re);
        spread += row[i].re;
    }
    store_reals(&hop->state->spread, lane, spread);

    Floats doubt = zero;
    for (uint32_t i = 0; i < bands->size; ++i) {
        doubt += correlation(hop->taps[i].x, conjugate(hop->taps[i].k));
    }
    /* A negative x'P x* shows that rounding has spoilt P. Its diagonal grows until that ends. */
    store_reals(&hop->state->repair, lane, if_above(zero, doubt, 4 * (repair - 1) + 1e-6F, zero));
    return doubt;
}

/* Moves tap t's allowed variance toward its prior. `variance` is P(t, t) after this hop's
 * measurement. Returns the share of it that the change takes away. */
static Floats change_prior(const Hop* hop, uint32_t t, Floats variance)
{
    RealLanes* stored = &hop->bands->taps[t].allowed;
    const Floats allowed = max_floats(load_reals(stored, hop->lane), variance);
    const Floats wanted = hop->prior * hop->bands->shape[t];
    const Floats target =
        min_floats(max_floats(wanted, MOST_TIGHTENING * allowed), MOST_LOOSENING * allowed);
    store_reals(stored, hop->lane, SLACK * target);
    const Floats delta = variance / target - variance / allowed;
    return if_above(variance, all_floats(NO_VARIANCE), delta / (1 + delta), (Floats){0});
}

/* Both measurements, the signal's and the prior's. They reach w now, and P in the next pass. */
static void update(const Hop* hop, Complexes e, Floats doubt)
{
    const Bands* bands = hop->bands;
    const uint32_t lane = hop->lane;
    const Floats zero = {0};
    const Floats inverse = if_above(doubt, zero, 1 / (NOISE_SHARE * hop->noise + doubt), zero);
    const Floats root_inverse = root_floats(inverse);
    const Complexes step = times(e, inverse);

    const uint32_t t = hop->state->turn;
    const Complexes* p = covariance_of(bands, lane);
    const Complexes ut = times(hop->taps[t].k, root_inverse);
    const Floats variance = max_floats(covariance_at(p, t, t).re - power(ut), zero) + 1e-30F;
    const Floats pull = change_prior(hop, t, variance);
    const Floats unit =
        if_above(variance, all_floats(NO_VARIANCE), 1 / root_floats(variance), zero);
    const Complexes wt =
        add_product(load_complexes(&bands->taps[t].weight, lane), hop->taps[t].k, step);
    const Complexes shrink = times(wt, -pull * unit);
    store_reals(&hop->state->pull, lane, pull);

    for (uint32_t i = 0; i < bands->size; ++i) {
        BandTap* tap = &bands->taps[i];
        const Complexes u = times(hop->taps[i].k, root_inverse);
        const Complexes c = times(subtract_conjugate_product(covariance_at(p, i, t), u, ut), unit);
        const Complexes w = add_product(load_complexes(&tap->weight, lane), hop->taps[i].k, step);
        store_complexes(&tap->weight, lane, add_product(w, c, shrink));
        store_complexes(&tap->downdate, lane, u);
        store_complexes(&tap->column, lane, c);
    }
}

/* How far the miss keeps one direction against the taps' output, from 0 to 1, as it does under a
 * steady tone. While the taps move, the miss is only the convolver's being behind, and is none. */
static Floats steadiness(const Hop* hop, Complexes miss)
{
    BandState* state = hop->state;
    const uint32_t lane = hop->lane;
    const Complexes direction = direction_between(miss, hop->out.held);
    const Complexes mean = {follow(&state->in_phase, lane, direction.re, DIRECTION_STEP),
                            follow(&state->quadrature, lane, direction.im, DIRECTION_STEP)};
    const Floats missed = follow(&state->missed, lane, power(miss), MISS_STEP);
    const Floats moving = follow(&state->moving, lane, power(hop->out.trend), MISS_STEP);
    const Floats kept = max_floats(power(mean) - CHANCE_STEADINESS, (Floats){0});
    return kept * missed / (missed + MOVEMENT_WEIGHT * moving + TINY);
}

/* A steady tone leaves most taps undetermined, and what they then ring before the path's start is
 * cut off. NLMS on the difference between the taps' output and the convolver's puts it back. */
static void correct(const Hop* hop, Complexes estimate)
{
    const Bands* bands = hop->bands;
    const uint32_t lane = hop->lane;
    const Complexes miss = difference(hop->out.held, estimate);
    const Floats excitation = max_floats(
        hop->out.excitation, EXCITATION_KEPT * load_reals(&hop->state->excitation, lane));
    store_reals(&hop->state->excitation, lane, excitation);
    const Floats least = CORRECTION_FLOOR * (power(miss) + hop->noise) / (hop->bound + TINY) + TINY;
    const Complexes step = times(miss, hop->rules->correcting * CORRECTION_STEP *
                                           steadiness(hop, miss) / (excitation + least));
    for (uint32_t i = 0; i < bands->size; ++i) {
        ComplexLanes* correction = &bands->taps[i].correction;
        store_complexes(correction, lane,
                        add_conjugate_product(load_complexes(correction, lane),
                                              times(step, all_floats(bands->envelope[i])),
                                              hop->taps[i].x));
    }
}

static void regress(Regression* regression, uint32_t lane, Floats product, Floats regressor_power)
{
    add_reals(&regression->sum, lane, product);
    add_reals(&regression->scatter, lane, product * product);
    add_reals(&regression->power, lane, regressor_power);
}

/* The held taps are the witness, because a voice stays predictable for a while: the newest taps
 * would seem to predict a talker who is in no way an echo. */
static void testify(const Hop* hop, Evidence* evidence)
{
    BandState* state = hop->state;
    const uint32_t lane = hop->lane;
    const Outputs* out = &hop->out;
    const Floats held = power(out->held);
    const Floats loudness = follow(&state->loudness, lane, power(hop->d) + held, LOUDNESS_STEP);
    const Floats weight = 1 / (loudness + TINY);
    regress(&evidence->fit, lane, correlation(hop->d, out->held) * weight, held * weight);

    /* The trend's output is scaled to the echo's size, so the slope is the misfit's amplitude. */
    const Complexes error = difference(hop->d, out->held);
    const Floats echo = held + UNSEEN_WITNESSED * hop->level * out->excitation;
    const Floats scale = root_floats(echo / (power(out->trend) + 1e-12F * echo + 1e-30F));
    const Floats noise = load_reals(&state->noise, lane);
    const Floats precision = 1 / (echo + noise + power(error) + TINY);
    regress(&evidence->trend, lane, correlation(error, out->trend) * scale * precision,
            echo * precision);

    const Complexes e = difference(hop->d, out->y);
    const Floats sureness = 1 / (noise + power(e) + GAIN_MISFIT * power(out->y) + TINY);
    regress(&evidence->gain, lane, correlation(e, out->y) * sureness, power(out->y) * sureness);

    add_reals(&evidence->energy, lane, load_reals(&state->square, lane) * out->energy);
    add_reals(&evidence->cross, lane, load_reals(&state->cross, lane));
    add_reals(&evidence->square, lane, load_reals(&state->square, lane));
}

static void learn(const Bands* bands, const BandRules* rules, const BandSamples* samples,
                  Evidence* evidence)
{
    Hop hop;
    hop.bands = bands;
    hop.taps = (Operands*)bands->scratch;
    hop.rules = rules;
    hop.state = bands->state;
    hop.seconds = samples->seconds;
    hop.distortion = samples->distortion;
    hop.leakage = LEAKAGE * group_energy(samples->primary) + TINY;
    for (hop.lane = 0; hop.lane < LANES; hop.lane += FLOAT_LANES) {
        hop.d = load_complexes(samples->primary, hop.lane);
        hop.out = filter(bands, hop.lane);
        const Complexes e = difference(hop.d, hop.out.y);
        take_levels(&hop, e);
        update(&hop, e, predict(&hop));
        correct(&hop, load_complexes(samples->estimate, hop.lane));
        testify(&hop, evidence);
    }
    bands->state->turn = (bands->state->turn + 1) % bands->size;
}

const BandKernels ISA_TABLE(band_kernels) = {learn};
