/* Learning curves: the echo that is left after each number of samples, as a mean over many paths.
 */
#include "host-test/plots/plots.h"

#include <err.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    ORDER = 32,
    FRAMES = 50000,
    RUNS = 30,
    POINTS = 160, /* evenly spaced in the logarithm */
    FIRST_FRAME = 10,
    COLUMNS = 2,
    INPUTS = 2, /* white, coloured */
};

static const double LAMBDA = 0.9999;
static const double DELTA = 1e-6;
static const double NOISE_DB = -60;
static const double LEARNED_DB = -40;

static Experiment trial(bool is_coloured, uint64_t run)
{
    const double seconds = (double)FRAMES / RATE;
    const Signal white = white_noise(RATE, seconds, 3 * run + 1);
    Experiment data = {1, 1, .reference = {is_coloured ? coloured(white) : white}};
    const Signal path = white_noise(RATE, (double)ORDER / RATE, 3 * run + 2);
    data.echo[0] = levelled(convolved(data.reference[0], path));
    data.primary[0] =
        mixed(data.echo[0], scaled(white_noise(RATE, seconds, 3 * run + 3), NOISE_DB));
    return data;
}

static size_t first_frame(int point)
{
    const double growth = pow((double)FRAMES / FIRST_FRAME, (double)point / POINTS);
    return (size_t)lround(FIRST_FRAME * growth);
}

/* Adds the run's share of the power that is left at each point. */
static void add_run(Algorithm algorithm, const Experiment* data, double left[POINTS])
{
    Bare bare = bare_make(data, isa_select(), LAMBDA);
    bare.runner.filter.delta = DELTA;
    if (algorithm == ALGORITHM_LMS) {
        bare.runner.filter.step /= 2 * ORDER * LEVEL * LEVEL; /* at the mean of NLMS it bursts */
    }
    bare_start(&bare, algorithm, ORDER, 0);
    if (!bare_run(&bare, FRAMES, TICK)) {
        errx(EXIT_FAILURE, "%s broke down", ALGORITHM_NAMES[algorithm]);
    }
    for (int i = 0; i < POINTS; ++i) {
        const size_t from = first_frame(i);
        const size_t to = first_frame(i + 1) > from ? first_frame(i + 1) : from + 1;
        for (size_t n = from; n < to; ++n) {
            const double error = ((double)data->echo[0].samples[n] - bare.estimate[0][n]) / LEVEL;
            left[i] += error * error / (double)(RUNS * (to - from));
        }
    }
    bare_free(&bare);
}

/* Returns the samples after which the curve stays below LEARNED_DB. */
static double draw_curve(Chart* chart, Pen pen, const double left[POINTS])
{
    Point points[POINTS];
    double learned = FIRST_FRAME;
    for (int i = 0; i < POINTS; ++i) {
        points[i] = (Point){(double)first_frame(i), 10 * log10(left[i])};
        learned = points[i].y < LEARNED_DB ? learned : (double)first_frame(i + 1);
    }
    chart_draw_curve(chart, pen, points, POINTS);
    return learned;
}

static void draw_panel(cairo_t* cairo, Algorithm algorithm, double left[INPUTS][POINTS])
{
    const int column = (int)(algorithm - 1) % COLUMNS;
    const int row = (int)(algorithm - 1) / COLUMNS;
    Chart chart = {cairo,
                   50 + 540 * column,
                   70 + 196 * row,
                   485,
                   142,
                   {FIRST_FRAME, FRAMES, "", true},
                   {-90, 10, "", false},
                   0};
    chart_draw_axes(&chart, ALGORITHM_NAMES[algorithm]);
    printf("| %s |", ALGORITHM_NAMES[algorithm]);
    for (int input = 0; input < INPUTS; ++input) {
        const char* label = algorithm != ALGORITHM_RLS ? NULL : input ? "coloured" : "white";
        printf(" %.0f |", draw_curve(&chart, (Pen){label, COLOURS[input], false}, left[input]));
    }
    printf("\n");
}

void draw_learning(cairo_t* cairo)
{
    static double left[ALGORITHM_COUNT][INPUTS][POINTS];
    for (int run = 0; run < INPUTS * RUNS; ++run) {
        const Experiment data = trial(run % INPUTS, (uint64_t)run / INPUTS);
        for (Algorithm algorithm = ALGORITHM_RLS; algorithm < ALGORITHM_COUNT; ++algorithm) {
            add_run(algorithm, &data, left[algorithm][run % INPUTS]);
        }
        signals_free();
    }
    draw_text(cairo, (Lettering){18, .bold = true}, (Point){50, 30},
              "Echo left, in dB, against samples heard: 32 taps");
    printf("| samples to remove 40 dB | white | coloured |\n|---|---:|---:|\n");
    for (Algorithm algorithm = ALGORITHM_RLS; algorithm < ALGORITHM_COUNT; ++algorithm) {
        draw_panel(cairo, algorithm, left[algorithm]);
    }
}
