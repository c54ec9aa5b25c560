/* The normal equations R w = b, with the references' taps interleaved. One frame's delay takes the
 * last regressor u out of R and one factor of lambda off the rest:
 *
 *   lambda R(i + C, j + C) = R(i, j) - u(i) u(j)
 *
 * Scaling tap k by lambda^(k/2) removes that lambda, and leaves the form that schur.h solves. */
#include "dsp/offline/fit.h"

#include "dsp/offline/correlator.h"
#include "dsp/offline/schur.h"

#include <math.h>

/* The least share of the primary's energy that the subtraction of two doubles can resolve. */
static const double RESOLUTION = 1e-15;

struct Fit {
    Arena arena;
    FitProblem problem;
    Correlator correlator;
    Schur schur;
    double frames; /* N */
    FitResult result;
};

static FitStatus check(const FitProblem* problem)
{
    if (problem->primaries < 1 || problem->primaries > MAX_CHANNELS || problem->references < 1 ||
        problem->references > MAX_CHANNELS || problem->order < 1 ||
        problem->order > MAX_ORDER_48K || !(problem->lambda > 0 && problem->lambda <= 1) ||
        !(problem->regularization > 0 && isfinite(problem->regularization))) {
        return FIT_BAD_PROBLEM;
    }
    return (1 - problem->lambda) * problem->order > 1 ? FIT_SHORT_MEMORY : FIT_OK;
}

FitStatus fit_new(const FitProblem* problem, Fit** fit)
{
    *fit = NULL;
    const FitStatus status = check(problem);
    if (status != FIT_OK) {
        return status;
    }
    Arena arena = {0};
    Fit* made = ARENA_NEW(&arena, Fit, 1);
    if (!made) {
        return FIT_NO_MEMORY;
    }
    const uint32_t references = problem->references;
    made->arena = arena;
    made->problem = *problem;
    made->schur =
        schur_make(&made->arena, problem->order * references, references, problem->primaries);
    for (uint32_t p = 0; p < problem->primaries; ++p) {
        for (uint32_t r = 0; r < references; ++r) {
            made->result.taps[p][r] = ARENA_NEW(&made->arena, float, problem->order);
        }
    }
    if (!correlator_open(&made->correlator, &made->arena, references + problem->primaries,
                         references, problem->order, problem->lambda)) {
        fit_free(made);
        return FIT_NO_MEMORY;
    }
    *fit = made;
    return FIT_OK;
}

void fit_free(Fit* fit)
{
    if (fit) {
        Arena arena = fit->arena;
        correlator_close(&fit->correlator);
        arena_free(&arena);
    }
}

void fit_feed(Fit* fit, const float* const primary[], const float* const reference[], size_t frames)
{
    const uint32_t references = fit->problem.references;
    for (size_t n = 0; n < frames; ++n) {
        double frame[MAX_SIGNALS] = {0};
        for (uint32_t s = 0; s < fit->correlator.signals; ++s) {
            const float sample = s < references ? reference[s][n] : primary[s - references][n];
            frame[s] = isfinite(sample) ? (double)sample : 0;
        }
        correlator_push(&fit->correlator, frame);
    }
    fit->frames += (double)frames;
}

static double tap_scale(const Fit* fit, uint32_t k)
{
    return pow(fit->problem.lambda, 0.5 * k);
}

/* The weight of each scaled tap's square in the cost. */
static double penalty(const Fit* fit)
{
    return fit->problem.regularization * pow(fit->problem.lambda, fit->frames - 1);
}

static void fill_column(Fit* fit, uint32_t signal, double* column)
{
    const uint32_t references = fit->problem.references;
    for (uint32_t r = 0; r < references; ++r) {
        const double* lags = correlator_lags(&fit->correlator, signal, r);
        for (uint32_t k = 0; k < fit->problem.order; ++k) {
            column[k * references + r] = tap_scale(fit, k) * lags[k];
        }
    }
}

static void fill_equations(Fit* fit)
{
    const uint32_t references = fit->problem.references;
    for (uint32_t r = 0; r < references; ++r) {
        fill_column(fit, r, fit->schur.border[r]);
        fit->schur.border[r][r] += penalty(fit);
        for (uint32_t k = 0; k < fit->problem.order; ++k) {
            fit->schur.last[k * references + r] =
                tap_scale(fit, k) * correlator_sample(&fit->correlator, r, k);
        }
    }
    for (uint32_t p = 0; p < fit->problem.primaries; ++p) {
        fill_column(fit, references + p, fit->schur.right[p]);
    }
}

/* Writes one primary's taps, and returns the energy that they take out: b'w, and the penalty that
 * the least cost holds besides the error. */
static double take_path(Fit* fit, uint32_t p)
{
    const uint32_t references = fit->problem.references;
    double squares = 0;
    for (uint32_t i = 0; i < fit->schur.size; ++i) {
        const double scaled = fit->schur.solution[p][i];
        const uint32_t k = i / references;
        fit->result.taps[p][i % references][k] = (float)(tap_scale(fit, k) * scaled);
        squares += scaled * scaled;
    }
    return fit->schur.explained[p] + penalty(fit) * squares;
}

static double energy_of(const Fit* fit, uint32_t first, uint32_t count)
{
    double energy = 0;
    for (uint32_t s = first; s < first + count; ++s) {
        energy += fit->correlator.energy[s];
    }
    return energy;
}

FitStatus fit_solve(Fit* fit, FitResult* result)
{
    correlator_finish(&fit->correlator);
    const double energy = energy_of(fit, fit->problem.references, fit->problem.primaries);
    if (energy_of(fit, 0, fit->problem.references) == 0) {
        return FIT_NO_REFERENCE;
    }
    if (energy == 0) {
        return FIT_NO_PRIMARY;
    }
    fill_equations(fit);
    if (!schur_solve(&fit->schur)) {
        return FIT_SINGULAR;
    }
    double left = energy;
    for (uint32_t p = 0; p < fit->problem.primaries; ++p) {
        left -= take_path(fit, p);
    }
    fit->result.reduction_db = -10 * log10(fmax(left / energy, RESOLUTION));
    *result = fit->result;
    return FIT_OK;
}

const char* fit_status_text(FitStatus status)
{
    static const char* const texts[] = {
        [FIT_OK] = "no error",
        [FIT_BAD_PROBLEM] =
            "a channel count, the order, lambda or the regularization is out of range",
        [FIT_SHORT_MEMORY] = "lambda's memory is shorter than the order",
        [FIT_NO_MEMORY] = "out of memory",
        [FIT_NO_REFERENCE] = "the reference is silent",
        [FIT_NO_PRIMARY] = "the primary is silent",
        [FIT_SINGULAR] =
            "the reference does not determine so many taps; raise the regularization or lambda",
    };
    return texts[status];
}
