/* The stabilised fast transversal filter. Cost 9 N per frame with one reference.
 *
 * The gain k = P x / lambda goes up one order by the forward predictor a, and down again by the
 * backward predictor c. With r = 1 / gamma = 1 + k'x:
 *
 *   f = a'x    k+ = [0; k] + a f / (lambda F)    a -= [0; k] f / r    F = lambda F + f^2 / r
 *   b = c'x    [k; 0] = k+ - k+(N) c             c -= [k; 0] b / r    B = lambda B + b^2 / r
 *
 *   w += k (d - w'x) / r
 *
 * It is prewindowed: the predictors take the reference as silent before the start. */
#include "dsp/adapt/textbook/transversal.h"
#include "dsp/base/numbers.h"

typedef struct {
    _Alignas(64) double forward[COLUMN_LENGTH]; /* a, whose first entry is 1 */
    double backward[COLUMN_LENGTH];             /* c, whose last entry is 1 */
    double forward_energy, backward_energy;     /* F, B */
} Predictors;

typedef struct {
    Predictors phases[MAX_CHANNELS];
    Shifting gain;   /* k */
    double variance; /* r */
    uint32_t seen;   /* samples since the start, up to N + 1 */
} Ftf;

typedef struct {
    Relay relay;
    Ftf lead, standby;
} FtfPair;

static void start_one(const Filter* filter, void* state, const double* x)
{
    (void)x;
    Ftf* ftf = state;
    for (uint32_t phase = 0; phase < filter->references; ++phase) {
        Predictors* predictors = &ftf->phases[phase];
        column_start(filter, predictors->forward, 0, 1);
        column_start(filter, predictors->backward, filter->size, 1);
        predictors->forward_energy = filter_prior(filter, 0, phase);
        predictors->backward_energy = filter_prior(filter, filter->size, phase);
    }
    shifting_start(filter, &ftf->gain);
    ftf->variance = 1;
    ftf->seen = 0;
}

static Plane raise_order(const Filter* filter, Ftf* ftf, Predictors* predictors, double error)
{
    const double kept = filter->lambda * predictors->forward_energy;
    const Plane plane = {1, error / kept, -error / ftf->variance, 1};
    predictors->forward_energy = kept + error * error / ftf->variance;
    ftf->variance += error * error / kept;
    return plane;
}

/* `last` is k+(N). Adds the square of the drift to `drift`. */
static Plane lower_order(const Filter* filter, Ftf* ftf, Predictors* predictors, double error,
                         double last, double* drift)
{
    const double kept = filter->lambda * predictors->backward_energy;
    ftf->variance -= last * error;
    const Feedback errors = feedback(error, kept * last, 1 / ftf->variance);
    const double share = errors.for_predictor / ftf->variance;
    predictors->backward_energy = kept + errors.for_energy * errors.for_energy / ftf->variance;
    *drift += (error - kept * last) * (error - kept * last) / (kept * ftf->variance);
    return (Plane){1, -last, -share, 1 + share * last};
}

/* Entry N goes first, since lowering the order needs it. Returns k'x. */
static double take_sample(const Filter* filter, Ftf* ftf, Predictors* predictors, const double* x,
                          double* drift)
{
    const uint32_t size = filter->size;
    double errors[2];
    ftf->seen = min_u32(ftf->seen + 1, size + 1);
    filter->algebra->dot_pair(predictors->forward, predictors->backward, x, ftf->seen, errors);
    Cascade steps = {2, .columns = {predictors->forward, predictors->backward}};
    double last = ftf->gain.values[size - 1];
    steps.planes[0] = raise_order(filter, ftf, predictors, errors[0]);
    plane_apply(&steps.planes[0], &last, &predictors->forward[size]);
    steps.planes[1] = lower_order(filter, ftf, predictors, errors[1], last, drift);
    return filter->algebra->cascade(ftf->gain.values, &steps, x, size);
}

static Gain advance(const Filter* filter, void* state, const Frame* frame)
{
    Ftf* ftf = state;
    double drift = 0;
    double product = 0;
    for (uint32_t phase = 0; phase < filter->references; ++phase) {
        product = take_sample(filter, ftf, &ftf->phases[phase], filter_phase(filter, frame, phase),
                              &drift);
    }
    ftf->variance = 1 + product; /* from its definition, so that its rounding does not build up */
    return (Gain){ftf->gain.values, 1 / ftf->variance, drift, ftf->phases[0].forward_energy};
}

static void start(Filter* filter, const double* x)
{
    static const Recursion recursion = {start_one, advance};
    FtfPair* pair = filter->state;
    relay_start(filter, &recursion, &pair->lead, &pair->standby, x);
}

const FilterType ftf_filter = {.cap = {TRANSVERSAL_SIZE, TRANSVERSAL_SIZE / 2},
                               .state_bytes = sizeof(FtfPair),
                               .forgets = true,
                               .start = start,
                               .step = relay_step};
