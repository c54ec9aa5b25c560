#include "host-test/cli/report/plot.h"

#include "dsp/base/numbers.h"
#include "host-test/cli/report/figure.h"

static const Colour PATH_COLOURS[] = {
    {0.42, 0.27, 0.62}, {0.22, 0.60, 0.42}, {0.85, 0.35, 0.30}, {0.13, 0.40, 0.67}};

/* The largest tap under each pixel. */
static void trace_path(const Path* path, const float* taps, Curve* curve)
{
    const uint32_t step = divide_up(path->length, HALF);
    for (uint32_t first = 0; first < path->length; first += step) {
        double peak = 0;
        for (uint32_t k = first; k < min_u32(first + step, path->length); ++k) {
            peak = fmax(peak, fabs((double)taps[k]));
        }
        add_point(curve, 1000 * (path->delay + first) / path->rate, decibels(peak * peak));
    }
}

static void draw_path(const Figure* figure, const Layout* layout, const Path* path)
{
    static const char* const labels[][MAX_CHANNELS * MAX_CHANNELS] = {
        {NULL},
        {"from left", "from right"},
        {"to left", "to right"},
        {"L to L", "L to R", "R to L", "R to R"}};
    const uint32_t count = layout->primaries * layout->references;
    Curve curves[MAX_CHANNELS * MAX_CHANNELS] = {0};
    for (uint32_t i = 0; i < count; ++i) {
        trace_path(path, path->taps[i % layout->primaries][i / layout->primaries], &curves[i]);
    }
    const double start = 1000 * path->delay / path->rate;
    const Axis lag = {start, start + 1000 * max_u32(path->length, 1) / path->rate,
                      "ms after the reference", false};
    Chart chart = figure_corner(figure, lag, level_axis(curves, count, "dB"));
    chart_draw_axes(&chart, path->length > 0 ? "Learned path" : "No path was learned");
    const char* const* label = labels[2 * (layout->primaries - 1) + layout->references - 1];
    for (uint32_t i = 0; i < count; ++i) {
        chart_draw_curve(&chart, (Pen){label[i], PATH_COLOURS[i], false}, curves[i].points,
                         curves[i].count);
    }
}

bool plot_path(Output* output, const char* file, const Survey* survey, const Path* path,
               Error* error)
{
    Figure figure = figure_begin(file, survey, 0);
    draw_path(&figure, &survey->levels.layout, path);
    return figure_write(&figure, output, error);
}
