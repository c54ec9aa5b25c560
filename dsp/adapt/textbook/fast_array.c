/* The fast array: Sayed and Kailath's square-root extended Chandrasekhar recursion. Cost 13 N per
 * frame with one reference.
 *
 *   [sqrt(r)  x'L]  Theta  =  [sqrt(r)  0               ]        w += g (d - w'x) / sqrt(r)
 *   [[0; g]   L  ]            [[g; 0]   sqrt(lambda) L  ]
 *
 * L S L' is the change in P from one sample to the next, less a shift. Theta is J-unitary for
 * J = 1 + S: a circular rotation for L's positive column, and a hyperbolic one for each negative.
 *
 * On a silent delay line (the prewindowed start) L has rank 2 for each phase. On a full one (the
 * covariance start) the frame before the first counts as seen, without error. That takes a third
 * column, which dies away with the prior. Nothing checks its rounding, and a very predictable
 * signal can break it. So the start that follows a breakdown takes the line as silent. */
#include "dsp/adapt/textbook/transversal.h"
#include "dsp/base/numbers.h"

/* The weight that is left to the start when the third column has gone below rounding. */
static const double FORGOTTEN = 1e-30;

typedef struct {
    _Alignas(64) double positive[COLUMN_LENGTH];
    double negative[COLUMN_LENGTH];
} Generator;

typedef struct {
    Generator phases[MAX_CHANNELS]; /* L */
    Shifting gain;                  /* g */
    double third[COLUMN_LENGTH];    /* of the last phase */
    double root;                    /* sqrt(r) */
    double start_weight;            /* lambda^n, or 0 after a prewindowed start */
    uint32_t seen;                  /* samples that count as being on the line, up to N + 1 */
} FastArray;

typedef struct {
    Relay relay;
    FastArray lead, standby;
} FastArrayPair;

/* g = P x / sqrt(r), straight from the diagonal prior. */
static void start_gain(const Filter* filter, FastArray* array, const double* x)
{
    double* gain = array->gain.values;
    double variance = 1 / filter->delta;
    for (uint32_t i = 0; array->seen > 0 && i < filter->size;) {
        variance *= filter->lambda;
        for (uint32_t r = 0; r < filter->references; ++r, ++i) {
            gain[i] = variance * x[i];
        }
    }
    const double energy = filter->algebra->dot(gain, x, filter->size);
    array->root = sqrt(1 + energy);
    array->start_weight = energy > 0 ? 1 : 0;
    const double growth = 1 / sqrt(filter->lambda);
    for (uint32_t i = 0; i <= filter->size; ++i) {
        gain[i] /= array->root;
        array->third[i] = growth * gain[i];
    }
}

static void start_one(const Filter* filter, void* state, const double* x)
{
    FastArray* array = state;
    const uint32_t size = filter->size;
    for (uint32_t phase = 0; phase < filter->references; ++phase) {
        column_start(filter, array->phases[phase].positive, 0,
                     1 / sqrt(filter->lambda * filter_prior(filter, 0, phase)));
        column_start(filter, array->phases[phase].negative, size,
                     1 / sqrt(filter->lambda * filter_prior(filter, size, phase)));
    }
    shifting_start(filter, &array->gain);
    array->seen = filter->broke ? 0 : size + 1;
    start_gain(filter, array, x);
}

/* The rotations of one sample. Entry N of each column is rotated at once, since the next rotation
 * may need it, and the other entries all together afterwards. */
typedef struct {
    Cascade steps;
    double last; /* g(N) */
} Theta;

static void append(const Filter* filter, Theta* theta, double* column, Plane plane)
{
    plane_apply(&plane, &theta->last, &column[filter->size]);
    theta->steps.columns[theta->steps.count] = column;
    theta->steps.planes[theta->steps.count++] = plane;
}

/* Rotates the top of a positive column into sqrt(r). */
static Plane circular(FastArray* array, double growth, double top)
{
    const double root = sqrt(array->root * array->root + top * top);
    const double cosine = array->root / root;
    const double sine = top / root;
    array->root = root;
    return (Plane){cosine, sine, -growth * sine, growth * cosine};
}

/* Rotates the top of a negative column out of sqrt(r). In mixed form, with c = sqrt(1 - rho^2):
 *
 *   g = (g - rho L) / c        L = c L - rho g
 *
 * rho is top / sqrt(r), and `rho_gain` is the same but for the drift. */
static Plane hyperbolic(FastArray* array, double growth, double rho, double rho_gain)
{
    const Feedback rhos = feedback(rho, rho_gain, 1 / (array->root * array->root));
    const double square = 1 - rho * rho_gain;
    const double scale = 1 / sqrt(square);
    const double kept = growth / sqrt(1 + rhos.for_energy * rhos.for_energy / square);
    const double taken = kept * rhos.for_predictor / square;
    array->root /= scale;
    return (Plane){scale, -scale * rho_gain, -taken, kept + taken * rho_gain};
}

/* Returns g'x, and adds the square of the drift to `drift`. */
static double take_sample(const Filter* filter, FastArray* array, uint32_t phase, const double* x,
                          double* drift)
{
    const uint32_t size = filter->size;
    const double growth = 1 / sqrt(filter->lambda);
    Generator* generator = &array->phases[phase];
    Theta theta = {.last = array->gain.values[size - 1]};
    double tops[2];
    array->seen = min_u32(array->seen + 1, size + 1);
    filter->algebra->dot_pair(generator->positive, generator->negative, x, array->seen, tops);
    append(filter, &theta, generator->positive, circular(array, growth, tops[0]));
    if (array->start_weight > 0 && phase + 1 == filter->references) {
        const double rho = filter->algebra->dot(array->third, x, size + 1) / array->root;
        append(filter, &theta, array->third, hyperbolic(array, growth, rho, rho));
    }
    const double rho = tops[1] / array->root;
    const double rho_gain = theta.last / generator->negative[size];
    *drift += (rho - rho_gain) * (rho - rho_gain);
    append(filter, &theta, generator->negative, hyperbolic(array, growth, rho, rho_gain));
    return filter->algebra->cascade(array->gain.values, &theta.steps, x, size);
}

static Gain advance(const Filter* filter, void* state, const Frame* frame)
{
    FastArray* array = state;
    double drift = 0;
    double half = 0;
    for (uint32_t phase = 0; phase < filter->references; ++phase) {
        half = take_sample(filter, array, phase, filter_phase(filter, frame, phase), &drift) / 2;
    }
    array->start_weight *= array->start_weight > FORGOTTEN ? filter->lambda : 0;

    /* The root of r = 1 + sqrt(r) g'x, so that its rounding does not build up. */
    array->root = half + sqrt(1 + half * half);
    const double first = array->phases[0].positive[0];
    return (Gain){array->gain.values, 1 / array->root, drift, 1 / (first * first)};
}

static void start(Filter* filter, const double* x)
{
    static const Recursion recursion = {start_one, advance};
    FastArrayPair* pair = filter->state;
    relay_start(filter, &recursion, &pair->lead, &pair->standby, x);
}

const FilterType fast_array_filter = {.cap = {TRANSVERSAL_SIZE, TRANSVERSAL_SIZE * 3 / 8},
                                      .state_bytes = sizeof(FastArrayPair),
                                      .forgets = true,
                                      .start = start,
                                      .step = relay_step};
