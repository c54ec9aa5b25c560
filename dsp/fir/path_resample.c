/* A path is resampled by spreading each old tap h[k] over the new ones, with a windowed sinc:
 *
 *   g[m] = b sum over k of h[k] sinc(b (m - t_k)),    t_k = ratio (delay + k) - new delay
 *
 * b is the shared band as a part of the new one. The factor b gives each old tap's spread a sum of
 * one, so it is the filter's gain that is kept, and not the height of its taps.
 *
 * The sinc also reaches before t_0. The new delay is shorter by that reach where it can be. What
 * still falls before tap 0 is replaced by the first taps that best match it within the band. */
#include "dsp/fir/path_resample.h"

#include <math.h>

enum {
    LOBES = 32,  /* of the sinc, on each side */
    FOLDED = 48, /* first taps that stand in for those before tap 0 */
};

/* They match over this part of the shared band: the rest is the freedom that makes it possible. */
static const double MATCHED_BAND = 0.85;

/* The weight of their own energy, which keeps them small outside that band. */
static const double RIDGE = 1e-4;

typedef struct {
    double ratio; /* new rate over old */
    double band;  /* b */
    double start; /* t_0 */
    int reach;    /* new taps on each side of t_k */
    int length;   /* new taps */
} TapGrid;

static double sinc(double x)
{
    return x == 0 ? 1 : sin(M_PI * x) / (M_PI * x);
}

/* The window, (1 - u^2)^4, is close to Kaiser's at beta 9. */
static double windowed_sinc(double x)
{
    const double u = x / LOBES;
    const double parabola = fmax(0, 1 - u * u);
    return sinc(x) * parabola * parabola * parabola * parabola;
}

/* g[m], for any m. */
static double new_tap(const TapGrid* grid, const float* taps, uint32_t length, int m)
{
    const int first = (int)fmax(0, ceil((m - grid->reach - grid->start) / grid->ratio));
    const int last = (int)fmin(length - 1, floor((m + grid->reach - grid->start) / grid->ratio));
    double sum = 0;
    for (int k = first; k <= last; ++k) {
        sum += (double)taps[k] * windowed_sinc(grid->band * (m - grid->start - grid->ratio * k));
    }
    return grid->band * sum;
}

/* Solves A c = r in place of r, which is A's last column. A is positive definite: no pivoting. */
static void eliminate(double system[FOLDED][FOLDED + 1], int size)
{
    for (int pivot = 0; pivot < size; ++pivot) {
        for (int j = size; j >= pivot; --j) {
            system[pivot][j] /= system[pivot][pivot];
        }
        for (int i = 0; i < size; ++i) {
            for (int j = size; i != pivot && j >= pivot; --j) {
                system[i][j] -= system[i][pivot] * system[pivot][j];
            }
        }
    }
}

/* Adds the c that minimises the error within the matched band w, plus RIDGE |c|^2:
 *
 *   sum over j of (sinc(w (i - j)) + RIDGE [i = j]) c[j] = sum over m < 0 of sinc(w (i - m)) g[m]
 */
static void fold_early_taps(const TapGrid* grid, const float* taps, uint32_t length,
                            float* new_taps)
{
    const int size = grid->length < FOLDED ? grid->length : FOLDED;
    const double width = MATCHED_BAND * grid->band;
    double system[FOLDED][FOLDED + 1] = {{0}};
    for (int i = 0; i < size; ++i) {
        for (int j = 0; j < size; ++j) {
            system[i][j] = sinc(width * (i - j)) + (i == j ? RIDGE : 0);
        }
    }
    for (int m = -grid->reach - 1; m < 0; ++m) {
        const double early = new_tap(grid, taps, length, m);
        for (int i = 0; i < size; ++i) {
            system[i][size] += sinc(width * (i - m)) * early;
        }
    }
    eliminate(system, size);
    for (int i = 0; i < size; ++i) {
        new_taps[i] += (float)system[i][size];
    }
}

static float* resample_taps(const TapGrid* grid, const float* taps, uint32_t length, Arena* arena)
{
    float* new_taps = ARENA_NEW(arena, float, grid->length);
    if (new_taps) {
        for (int m = 0; m < grid->length; ++m) {
            new_taps[m] = (float)new_tap(grid, taps, length, m);
        }
        fold_early_taps(grid, taps, length, new_taps);
    }
    return new_taps;
}

bool path_resample(Path* path, const Layout* layout, Arena* arena)
{
    if (path->rate == layout->rate) {
        return true;
    }
    Path result = *path;
    result.rate = layout->rate;

    TapGrid grid = {.ratio = layout->rate / path->rate};
    grid.band = fmin(1, 1 / grid.ratio);
    grid.reach = (int)ceil(LOBES / grid.band);

    /* A delay below zero is lookahead, and there may be no more of that than the path had. */
    const double delay = grid.ratio * path->delay;
    result.delay = fmax(floor(delay) - grid.reach, fmin(0, ceil(delay)));
    grid.start = delay - result.delay;
    grid.length =
        (int)fmin(layout_max_order(layout), grid.start + grid.ratio * path->length + grid.reach);
    result.length = path->length > 0 ? (uint32_t)grid.length : 0;

    for (uint32_t p = 0; result.length > 0 && p < layout->primaries; ++p) {
        for (uint32_t r = 0; r < layout->references; ++r) {
            result.taps[p][r] = resample_taps(&grid, path->taps[p][r], path->length, arena);
        }
    }
    if (!arena->failed) {
        *path = result;
    }
    return !arena->failed;
}
