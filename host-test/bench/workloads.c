#include "host-test/bench/workloads.h"

#include "dsp/adapt/subband/band_kernels.h"
#include "dsp/adapt/textbook/matrix_kernels.h"
#include "dsp/adapt/textbook/wavefront.h"
#include "dsp/base/simd/algebra_kernels.h"
#include "dsp/base/simd/signal_kernels.h"
#include "dsp/fir/convolver.h"

enum {
    LENGTH = 1024, /* of a vector, or a lattice */
    SIZE = 128,    /* of a matrix */
    GROUPS = GROUPS_OF(2 * PARTITION),
    ROWS = 16384 / PARTITION,
    BAND_TAPS = 35,
};

/* Arithmetic on zeros takes as long as on any normal number, and cannot overflow. */
static _Alignas(64) float floats[3][LENGTH];
static _Alignas(64) double doubles[3][LENGTH];
static _Alignas(64) ComplexLanes spectra[3][ROWS * GROUPS];

/* One hop of every group of bands, so that P is as far from the processor as in the engine. */
static double learn(Isa isa)
{
    static _Alignas(64) BandTap taps[GROUPS][BAND_TAPS];
    static _Alignas(64) ComplexLanes covariance[GROUPS][BAND_TAPS * (BAND_TAPS + 1) / 2];
    static _Alignas(64) BandState states[GROUPS];
    static _Alignas(64) ComplexLanes scratch[BAND_TAPS * SCRATCH_PER_TAP];
    static _Alignas(64) BandEvidence evidence;
    const BandSamples samples = {.primary = spectra[1], .estimate = spectra[2]};
    for (size_t g = 0; g < GROUPS; ++g) {
        const Bands bands = {.size = BAND_TAPS,
                             .envelope = floats[0],
                             .shape = floats[1],
                             .input = spectra[0],
                             .taps = taps[g],
                             .covariance = covariance[g],
                             .state = &states[g],
                             .scratch = scratch};
        band_kernels(isa)->learn(&bands, &(BandRules){0}, &samples, &evidence);
    }
    return 16 * BAND_TAPS * BAND_TAPS * GROUPS * LANES;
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

static double cascade(Isa isa)
{
    static _Alignas(64) double u[LENGTH + 8];
    const Cascade steps = {.count = 2, .columns = {doubles[0], doubles[1]}};
    algebra_kernels(isa)->cascade(u + 8, &steps, doubles[2], LENGTH);
    return 14 * LENGTH;
}

static double downdate_and_multiply(Isa isa)
{
    static _Alignas(64) Strip p[MATRIX_SIZE / STRIP_WIDTH];
    matrix_kernels(isa)->downdate_and_multiply(p, doubles[0], doubles[1], doubles[2], SIZE);
    return 4 * SIZE * SIZE;
}

static Row* identity(void)
{
    static _Alignas(64) Row r[MATRIX_SIZE];
    if (r[0][0] == 0) {
        for (size_t i = 0; i < SIZE; ++i) {
            r[i][i] = 1;
        }
    }
    return r;
}

static double absorb(Isa isa)
{
    matrix_kernels(isa)->absorb(identity(), 1, doubles[0], 0, SIZE, SIZE);
    return 3 * SIZE * SIZE;
}

/* Divisions and roots count as one operation each, though they take far longer. */
static double run_stages(const WavefrontKernels* kernels, double flops_per_stage)
{
    static Wavefront lattice;
    static Frame frames[TICK];
    if (lattice.lanes != kernels->lanes) {
        lattice = (Wavefront){.stages = LENGTH, .phases = 1, .primaries = 1};
        lattice.lanes = kernels->lanes;
        lattice.depth = LENGTH / kernels->lanes;
        for (uint32_t m = 0; m < LENGTH; ++m) {
            *wavefront_value(&lattice, m, FORWARD_ENERGY, 0) = 1;
            *wavefront_value(&lattice, m, BACKWARD_ENERGY, 0) = 1;
        }
        for (uint32_t n = 0; n < TICK; ++n) {
            frames[n].x = doubles[0];
        }
    }
    kernels->run(&lattice, 1, frames, TICK);
    return flops_per_stage * LENGTH * TICK;
}

static double lattice(Isa isa)
{
    return run_stages(lattice_kernels(isa), 24);
}

static double qrd_lattice(Isa isa)
{
    return run_stages(qrd_lattice_kernels(isa), 38);
}

const Workload WORKLOADS[] = {
    {"learn", learn, false, "the band update: 528 bands of 35 taps, counting only the pass over P"},
    {"filter", filter, false, "64 taps, 64 frames"},
    {"add_products", add_products, false, "1024 floats"},
    {"add_spectra", add_spectra, false, "32 partitions of 512 frames"},
    {"average_products", average_products, false, "528 bins"},
    {"dot", dot, true, "1024 doubles"},
    {"dot_pair", dot_pair, true, "1024 doubles"},
    {"add_scaled", add_scaled, true, "1024 doubles"},
    {"add_and_dot", add_and_dot, true, "1024 doubles"},
    {"transform", transform, true, "1024 doubles"},
    {"cascade", cascade, true, "1024 doubles, 2 planes"},
    {"downdate_and_multiply", downdate_and_multiply, true, "128 by 128"},
    {"absorb", absorb, true, "128 by 128"},
    {"lattice", lattice, true, "1024 stages"},
    {"qrd_lattice", qrd_lattice, true, "1024 stages"},
    {.kernel = NULL},
};
