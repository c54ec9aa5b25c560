/* Sliding-window RLS, in square-root form. Cost 6 N^2 per frame. With L = 1 / (1 - lambda), it
 * minimises
 *
 *   the sum over the last L frames of (d - w'x)^2  +  delta |w - w-bar|^2
 *
 * Givens rotations take the new frame into [R z], as in QRD-RLS, and hyperbolic rotations take the
 * oldest out. Those are in the mixed form of Bojanczyk, Brent, van Dooren and de Hoog, "A note on
 * downdating the Cholesky factorization" (1987).
 *
 * A window forgets its frames but never their rounding, which would build up without end. So a
 * second factor gathers frames beside the first, and takes over once it holds a whole window. No
 * error is older than 2 L frames. */
#include "dsp/adapt/textbook/filter.h"
#include "dsp/adapt/textbook/matrix_kernels.h"

#include <string.h>

enum {
    MOST_TAPS = 64,    /* M */
    MOST_WEIGHTS = 96, /* N */
    LONGEST = 12000,   /* L: a quarter of a second at 48 kHz */
    RING = LONGEST + MOST_TAPS,
};

typedef struct {
    _Alignas(64) Row rows[MOST_WEIGHTS]; /* [R z], with a z for each primary */
    uint32_t frames;                     /* that it holds */
} Factor;

typedef struct {
    double reference[MAX_CHANNELS], desired[MAX_CHANNELS];
} Past;

typedef struct {
    Factor factors[2];
    _Alignas(64) Row row;                     /* [x' d] */
    double prior[MAX_CHANNELS][MOST_WEIGHTS]; /* w-bar */
    Past past[RING];                          /* newest first, from `newest` on */
    uint32_t newest;
    uint32_t lead; /* the factor in use */
} Window;

static Past* past(Window* window, uint32_t age)
{
    return &window->past[(window->newest + age) % RING];
}

static void empty(const Filter* filter, Factor* factor)
{
    const Window* window = filter->state;
    const double root = sqrt(filter->delta);
    for (uint32_t i = 0; i < filter->size; ++i) {
        memset(factor->rows[i], 0, filter->size * sizeof(double));
        factor->rows[i][i] = root;
        for (uint32_t p = 0; p < filter->primaries; ++p) {
            factor->rows[i][filter->size + p] = root * window->prior[p][i];
        }
    }
    factor->frames = 0;
}

static void start(Filter* filter, const double* x)
{
    Window* window = filter->state;
    window->newest = window->lead = 0;
    memset(window->row, 0, sizeof(Row));
    for (uint32_t i = 0; i < filter->size; ++i) {
        window->past[i / filter->references].reference[i % filter->references] = x[i];
    }
    for (uint32_t p = 0; p < filter->primaries; ++p) {
        memcpy(window->prior[p], filter->weights[p], filter->size * sizeof(double));
    }
    for (int i = 0; i < 2; ++i) {
        memset(window->factors[i].rows, 0, filter->size * sizeof(Row));
        empty(filter, &window->factors[i]);
    }
}

static void remember(const Filter* filter, const Frame* frame)
{
    Window* window = filter->state;
    window->newest = (window->newest + RING - 1) % RING;
    memcpy(past(window, 0)->reference, frame->x, filter->references * sizeof(double));
    memcpy(past(window, 0)->desired, frame->desired, sizeof frame->desired);
}

/* Returns the product of the cosines. */
static double update(const Filter* filter, Factor* factor, const Frame* frame)
{
    Window* window = filter->state;
    const uint32_t size = filter->size;
    memcpy(window->row, frame->x, size * sizeof(double));
    memcpy(window->row + size, frame->desired, filter->primaries * sizeof(double));
    ++factor->frames;
    return matrix_kernels(filter->isa)
        ->absorb(factor->rows, 1, window->row, 0, size, size + filter->primaries);
}

static void recall(const Filter* filter, uint32_t age)
{
    Window* window = filter->state;
    for (uint32_t k = 0; k < filter->order; ++k) {
        for (uint32_t r = 0; r < filter->references; ++r) {
            window->row[k * filter->references + r] = past(window, age + k)->reference[r];
        }
    }
    memcpy(window->row + filter->size, past(window, age)->desired,
           filter->primaries * sizeof(double));
}

/* Takes out the oldest frame. Returns false if R'R would no longer be positive.
 *
 *   s = x(i) / R(i, i)      c^2 = 1 - s^2      R(i) = (R(i) - s x) / c      x = c x - s R(i) */
static bool downdate(const Filter* filter, Factor* factor)
{
    recall(filter, --factor->frames);
    double* restrict x = ((Window*)filter->state)->row;
    const size_t width = filter->size + filter->primaries;
    for (size_t i = 0; i < filter->size; ++i) {
        double* restrict kept = factor->rows[i];
        const double sine = x[i] / kept[i];
        if (!(fabs(sine) < 1)) {
            return false;
        }
        const double cosine = sqrt((1 - sine) * (1 + sine));
        const double secant = 1 / cosine;
        kept[i] *= cosine;
        for (size_t j = i + 1; j < width; ++j) {
            kept[j] = (kept[j] - sine * x[j]) * secant;
            x[j] = cosine * x[j] - sine * kept[j];
        }
    }
    return true;
}

/* A window that is made longer grows into its length, and one made shorter has it by the second
 * takeover. */
static bool slide(const Filter* filter)
{
    Window* window = filter->state;
    const double length = fmin(round(1 / (1 - filter->lambda)), LONGEST);
    Factor* lead = &window->factors[window->lead];
    if (window->factors[!window->lead].frames >= length) {
        window->lead = !window->lead;
        empty(filter, lead);
        return true;
    }
    return lead->frames <= length || downdate(filter, lead);
}

static bool step(Filter* filter, Frame* frame)
{
    Window* window = filter->state;
    remember(filter, frame);
    update(filter, &window->factors[!window->lead], frame);
    const double cosines = update(filter, &window->factors[window->lead], frame);
    for (uint32_t p = 0; p < filter->primaries; ++p) {
        frame->estimate[p] = frame->desired[p] - window->row[filter->size + p] / cosines;
    }
    return cosines > 0 && slide(filter);
}

static void solve(Filter* filter)
{
    Window* window = filter->state;
    filter_back_substitute(filter, window->factors[window->lead].rows);
}

const FilterType sliding_window_filter = {.cap = {MOST_TAPS, MOST_WEIGHTS / 2},
                                          .state_bytes = sizeof(Window),
                                          .forgets = true,
                                          .longest_memory = LONGEST,
                                          .start = start,
                                          .step = step,
                                          .solve = solve};
