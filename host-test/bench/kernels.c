/* The core's multiply-add peak, and the share of it that each kernel reaches at a usual size. */
#include "host-test/bench/cases.h"

#include "dsp/convolver.h"
#include "dsp/simd/algebra_kernels.h"
#include "dsp/simd/signal_kernels.h"
#include "host-test/bench/peak_kernels.h"

#include <math.h>

enum {
    LENGTH = 1024, /* of a vector */
    GROUPS = GROUPS_OF(2 * PARTITION),
    ROWS = 16384 / PARTITION,
    LAPS = 20, /* in a run */
};

static const double LAP_FLOPS = 2e7; /* long against the clock, short against a time slice */

/* Arithmetic on zeros takes as long as on any normal number, and cannot overflow. */
static _Alignas(64) float floats[3][LENGTH];
static _Alignas(64) double doubles[3][LENGTH];
static _Alignas(64) ComplexLanes spectra[3][ROWS * GROUPS];

/* Calls a kernel once, and returns the floating-point operations that this takes. */
typedef double Call(Isa isa);

static double peak_floats(Isa isa)
{
    return peak_kernels(isa)->floats();
}

static double peak_doubles(Isa isa)
{
    return peak_kernels(isa)->doubles();
}

static double filter(Isa isa)
{
    signal_kernels(isa)->filter(floats[0], TICK, floats[1] + TICK, floats[2], TICK);
    return 2 * TICK * TICK;
}

static double add_products(Isa isa)
{
    signal_kernels(isa)->add_products(floats[0], floats[1], floats[2], LENGTH);
    return 2 * LENGTH;
}

static double add_spectra(Isa isa)
{
    signal_kernels(isa)->add_spectra(spectra[0], spectra[1], ROWS, spectra[2], GROUPS);
    return 8 * ROWS * GROUPS * LANES;
}

static double average_products(Isa isa)
{
    signal_kernels(isa)->average_products(spectra[0], spectra[1], 1, spectra[2], GROUPS);
    return 10 * GROUPS * LANES;
}

static double dot(Isa isa)
{
    algebra_kernels(isa)->dot(doubles[0], doubles[1], LENGTH);
    return 2 * LENGTH;
}

static double dot_pair(Isa isa)
{
    double sums[2];
    algebra_kernels(isa)->dot_pair(doubles[0], doubles[1], doubles[2], LENGTH, sums);
    return 4 * LENGTH;
}

static double add_scaled(Isa isa)
{
    algebra_kernels(isa)->add_scaled(doubles[0], 1, doubles[1], LENGTH);
    return 2 * LENGTH;
}

static double add_and_dot(Isa isa)
{
    algebra_kernels(isa)->add_and_dot(doubles[0], 1, doubles[1], doubles[2], LENGTH);
    return 4 * LENGTH;
}

static double transform(Isa isa)
{
    algebra_kernels(isa)->transform(doubles[0], doubles[1], &(Plane){0}, LENGTH);
    return 6 * LENGTH;
}

static const struct {
    const char* label;
    Call* call;
    bool in_double;
    const char* size;
} KERNELS[] = {
    {"filter", filter, false, "64 taps, 64 frames"},
    {"add_products", add_products, false, "1024 floats"},
    {"add_spectra", add_spectra, false, "32 partitions of 512 frames"},
    {"average_products", average_products, false, "528 bins"},
    {"dot", dot, true, "1024 doubles"},
    {"dot_pair", dot_pair, true, "1024 doubles"},
    {"add_scaled", add_scaled, true, "1024 doubles"},
    {"add_and_dot", add_and_dot, true, "1024 doubles"},
    {"transform", transform, true, "1024 doubles"},
};

static Figures gigaflops(Call* call)
{
    Figures best = {0};
    for (int lap = 0; lap < LAPS * trial_runs(); ++lap) {
        FOR_EACH_COLUMN (isa) {
            const double start = cpu_seconds();
            double flops = 0;
            while (flops < LAP_FLOPS) {
                flops += call(isa);
            }
            best.of[isa] = fmax(best.of[isa], 1e-9 * flops / (cpu_seconds() - start));
        }
    }
    return best;
}

void bench_kernels(void)
{
    const Figures peaks[] = {gigaflops(peak_floats), gigaflops(peak_doubles)};
    table_begin("kernel, and its share of the peak", "size");
    for (int in_double = 0; in_double < 2; ++in_double) {
        table_label("multiply-add peak, %s", in_double ? "double" : "float");
        table_figures(peaks[in_double], 1, " GFLOP/s");
        table_note("registers");
    }
    for (size_t i = 0; i < sizeof KERNELS / sizeof *KERNELS; ++i) {
        const Figures percent = ratios(peaks[KERNELS[i].in_double], in_every_column(100));
        table_label("`%s`", KERNELS[i].label);
        table_figures(ratios(gigaflops(KERNELS[i].call), percent), 0, "%");
        table_note("%s", KERNELS[i].size);
    }
}
