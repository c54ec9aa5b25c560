/* The processor's multiply-add peak, and the share of it that each kernel reaches. */
#include "host-test/bench/cases.h"

#include "dsp/base/float_mode.h"
#include "host-test/bench/peak_kernels.h"
#include "host-test/bench/workloads.h"

#include <math.h>

enum {
    LAPS = 20 /* in a run */
};

static const double LAP_FLOPS = 2e7; /* long against the clock, short against a time slice */

static double peak_floats(Isa isa)
{
    return peak_kernels(isa)->floats();
}

static double peak_doubles(Isa isa)
{
    return peak_kernels(isa)->doubles();
}

static Figures gigaflops(Call* call)
{
    const FloatMode before = float_mode_exchange(FLOAT_MODE_FLUSH);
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
    float_mode_exchange(before);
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
    for (const Workload* work = WORKLOADS; work->kernel; ++work) {
        const Figures percent = ratios(peaks[work->in_double], in_every_column(100));
        table_label("`%s`", work->kernel);
        table_figures(ratios(gigaflops(work->call), percent), 0, "%");
        table_note("%s", work->size);
    }
}
