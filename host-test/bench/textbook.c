/* The time-domain algorithms, beside liquid-dsp and beside their own plain C. They run through the
 * plugin with `protect` and `align` off, so that all of them compute the a priori error. */
#include "host-test/bench/cases.h"

#include "dsp/base/settings.h"

#include <err.h>
#include <stdlib.h>

enum {
    FAST_ORDER = 1024
};

/* White noise through a room that the taps can hold, under a faint hiss. */
static Trial noise_trial(Algorithm algorithm, uint32_t order, double seconds)
{
    static Change changes[] = {
        {0, "algorithm", 0}, {0, "protect", 0}, {0, "align", 0}, {.symbol = NULL}};
    changes[0].value = (float)algorithm;
    const Signal reference = white_noise(RATE, seconds, 1);
    const Signal path = white_noise(RATE, (double)order / RATE, 2);
    const Signal echo = levelled(convolved(reference, path));
    const Signal hiss = scaled(white_noise(RATE, seconds, 3), -60);
    const Trial trial = {mono_scene(reference, echo, hiss), USUAL_BLOCK, order, changes,
                         table_column(0)};
    if (quell_reading(&trial, "taps", seconds / 10) != order) {
        errx(EXIT_FAILURE, "%s does not run at %u taps", algorithm_label(algorithm), order);
    }
    return trial;
}

static void compare_with_liquid(Algorithm algorithm, Trial trial, const Player* liquid,
                                const char* target)
{
    const double microseconds = 1e6 / RATE / 100; /* a sample, at a load of one percent */
    const Figures ours = quell_loads(trial, 0);
    table_label("%s, %u taps, removing %.0f dB", algorithm_label(algorithm), trial.order,
                trial_removed_db(&trial));
    table_figures(ratios(ours, in_every_column(1 / microseconds)), 3, " us");
    table_note("%s", "");
    const double theirs = mean_load(trial_run(&trial, liquid), 0);
    table_label("times as fast as liquid's %.1f us, %.0f dB", theirs * microseconds,
                trial_removed_db(&trial));
    table_figures(ratios(in_every_column(theirs), ours), 1, "");
    table_note("%s", target);
}

void bench_liquid(void)
{
    table_begin("time for a sample, beside liquid-dsp", "target");
    compare_with_liquid(ALGORITHM_RLS, noise_trial(ALGORITHM_RLS, 64, 0.25), &LIQUID_RLS,
                        "at least 200");
    compare_with_liquid(ALGORITHM_NLMS, noise_trial(ALGORITHM_NLMS, 2048, 2), &LIQUID_LMS,
                        "at least 10");
}

void bench_vectors(void)
{
    const Algorithm fast[] = {ALGORITHM_QRD_LATTICE, ALGORITHM_LATTICE, ALGORITHM_FTF,
                              ALGORITHM_FAST_ARRAY};
    table_begin("1024 taps, times as fast as plain C", "target");
    for (size_t i = 0; i < sizeof fast / sizeof *fast; ++i) {
        Trial trial = noise_trial(fast[i], FAST_ORDER, 0.5);
        trial.isa = ISA_PLAIN;
        const double plain = mean_load(trial_run(&trial, &QUELL), 0);
        table_label("%s (plain C: %.0f%%)", algorithm_label(fast[i]), plain);
        table_figures(ratios(in_every_column(plain), quell_loads(trial, 0)), 1, "");
        table_note("at least 4");
    }
}
