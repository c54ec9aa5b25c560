/* The time that a sample takes, against the order. */
#include "host-test/plots/plots.h"

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum {
    LEAST_ORDER = 16,
    MOST_POINTS = 11, /* octaves, up to the largest cap */
    BLOCK = 4 * TICK,
    BLOCKS = 40, /* of which the quickest counts */
    PANELS = 3,
};

static const double LAMBDA = 0.99999;

static const struct {
    const char* title;
    Algorithm algorithms[6]; /* up to the first ALGORITHM_SUBBAND */
} FAMILIES[PANELS] = {
    {"With a matrix",
     {ALGORITHM_RLS, ALGORITHM_QRD_RLS, ALGORITHM_KALMAN, ALGORITHM_SLIDING_WINDOW}},
    {"Fast forms",
     {ALGORITHM_QRD_LATTICE, ALGORITHM_LATTICE, ALGORITHM_FAST_QR, ALGORITHM_FTF,
      ALGORITHM_FAST_ARRAY}},
    {"Gradient forms", {ALGORITHM_AFFINE_PROJECTION, ALGORITHM_NLMS, ALGORITHM_LMS}},
};

static double cpu_microseconds(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return 1e6 * (double)now.tv_sec + 1e-3 * (double)now.tv_nsec;
}

/* The clock starts once the delay line is full. */
static double microseconds_a_sample(const Experiment* data, Algorithm algorithm, uint32_t order)
{
    Bare bare = bare_make(data, isa_select(), LAMBDA);
    bare.runner.filter.step /= order; /* or LMS would diverge */
    bare_start(&bare, algorithm, order, 0);
    bool sound = bare_run(&bare, order, TICK);
    double least = INFINITY;
    for (int block = 0; block < BLOCKS; ++block) {
        const double before = cpu_microseconds();
        sound &= bare_run(&bare, bare.next + BLOCK, TICK);
        least = fmin(least, cpu_microseconds() - before);
    }
    bare_free(&bare);
    if (!sound) {
        errx(EXIT_FAILURE, "%s broke down at %u taps", ALGORITHM_NAMES[algorithm], order);
    }
    return least / BLOCK;
}

static void draw_curve(Chart* chart, const Experiment* data, Algorithm algorithm, Colour colour)
{
    Point points[MOST_POINTS] = {0};
    size_t count = 0;
    for (uint32_t order = LEAST_ORDER; order <= filter_type(algorithm)->cap[0]; order *= 2) {
        points[count++] = (Point){order, microseconds_a_sample(data, algorithm, order)};
    }
    chart_draw_curve(chart, (Pen){ALGORITHM_NAMES[algorithm], colour, false}, points, count);
    if (count >= 3) {
        const Point cap = points[count - 1];
        printf("| %s | %.0f | %.2f | %.1f |\n", ALGORITHM_NAMES[algorithm], cap.x, cap.y,
               cap.y / points[count - 3].y);
    }
}

void draw_cost(cairo_t* cairo)
{
    const Experiment data =
        experiment((Layout){RATE, 1, 1}, MAX_CAP + BLOCKS * BLOCK, LEAST_ORDER, -60);
    char title[80];
    snprintf(title, sizeof title, "Time for a sample, with %s kernels", isa_name(isa_select()));
    draw_text(cairo, (Lettering){18, .bold = true}, (Point){60, 30}, title);
    printf("\n| algorithm | cap | microseconds a sample | times that at a quarter of the cap |\n"
           "|---|---:|---:|---:|\n");
    for (int panel = 0; panel < PANELS; ++panel) {
        Chart chart = {cairo,
                       60,
                       70 + 278 * panel,
                       1010,
                       210,
                       {LEAST_ORDER, MAX_CAP, "taps", true},
                       {0.02, 5, "microseconds", true},
                       0};
        chart_draw_axes(&chart, FAMILIES[panel].title);
        for (int i = 0; FAMILIES[panel].algorithms[i]; ++i) {
            draw_curve(&chart, &data, FAMILIES[panel].algorithms[i], COLOURS[i]);
        }
    }
}
