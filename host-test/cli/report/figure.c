#include "host-test/cli/report/figure.h"

#include "dsp/base/numbers.h"
#include "host-test/cli/text/text.h"

#include <fontconfig/fontconfig.h>
#include <stdio.h>

/* Pixels. */
enum {
    WIDTH = 1200,
    LAST_ROW_TOP = 610, /* with no extra rows */
    LAST_ROW_HEIGHT = 236,
    EXTRA_ROW = 224,
    BOTTOM = 54,
};

static const Pen PENS[TRACK_COUNT] = {
    [TRACK_PRIMARY] = {"before", {0.96, 0.62, 0.33}, true},
    [TRACK_CLEANED] = {"after", {0.13, 0.40, 0.67}, true},
    [TRACK_REFERENCE] = {"reference", {0.55, 0.57, 0.60}, false},
};
static const Colour REDUCTION_COLOUR = {0.22, 0.60, 0.42};

static const double RANGE_DB = 80;
static const double NOTICEABLE_DB = 3;
static const double LOWEST_HZ = 20;
static const double BANDS_PER_OCTAVE = 24;

void add_point(Curve* curve, double x, double y)
{
    if (curve->count < MAX_POINTS) {
        curve->points[curve->count++] = (Point){x, y};
    }
}

/* Rounded up to a multiple of 10 dB. */
static double ceiling_of(const Curve* curves, size_t count, double least)
{
    double top = least;
    for (size_t c = 0; c < count; ++c) {
        for (size_t i = 0; i < curves[c].count; ++i) {
            top = fmax(top, fmin(curves[c].points[i].y, -SILENCE_DB));
        }
    }
    return 10 * ceil(top / 10);
}

Axis level_axis(const Curve* curves, size_t count, const char* unit)
{
    const double top = ceiling_of(curves, count, RANGE_DB + SILENCE_DB + 10);
    return (Axis){top - RANGE_DB, top, unit, false};
}

static Axis time_axis(const Levels* levels)
{
    const double seconds = (double)levels->whole.frames / levels->layout.rate;
    const bool minutes = seconds > 300;
    return (Axis){0, minutes ? seconds / 60 : seconds, minutes ? "minutes" : "seconds", false};
}

Chart figure_row(const Figure* figure, int row, Axis y)
{
    return (Chart){
        figure->cairo, LEFT, LAST_ROW_TOP + row * EXTRA_ROW, FULL, 150, figure->time, y, 0};
}

Chart figure_corner(const Figure* figure, Axis x, Axis y)
{
    const double top = LAST_ROW_TOP + figure->extra_rows * EXTRA_ROW;
    return (Chart){figure->cairo, LEFT + FULL - HALF, top, HALF, LAST_ROW_HEIGHT, x, y, 0};
}

static double slice_time(const Levels* levels, uint32_t index)
{
    const double middle =
        (double)(index * levels->slice_frames) + (double)levels->slices[index].frames / 2;
    return time_axis(levels).high * middle / (double)levels->whole.frames;
}

void figure_draw_levels(const Figure* figure, const Levels* levels, const char* title, int top,
                        int height)
{
    Curve before = {0};
    Curve after = {0};
    for (uint32_t i = 0; i < levels->count; ++i) {
        add_point(&before, slice_time(levels, i), slice_db(&levels->slices[i], TRACK_PRIMARY));
        add_point(&after, slice_time(levels, i), slice_db(&levels->slices[i], TRACK_CLEANED));
    }
    Chart chart = {figure->cairo,
                   LEFT,
                   top,
                   FULL,
                   height,
                   time_axis(levels),
                   level_axis(&before, 1, "dBFS"),
                   0};
    chart_draw_axes(&chart, title);
    chart_draw_curve(&chart, PENS[TRACK_PRIMARY], before.points, before.count);
    chart_draw_curve(&chart, PENS[TRACK_CLEANED], after.points, after.count);
}

static void draw_reduction(const Figure* figure, const Levels* levels)
{
    Curve reduction = {0};
    bool louder = false;
    for (uint32_t i = 0; i < levels->count; ++i) {
        add_point(&reduction, slice_time(levels, i), slice_reduction_db(&levels->slices[i]));
        louder |= slice_reduction_db(&levels->slices[i]) < -NOTICEABLE_DB;
    }
    const Axis gain = {louder ? -20 : 0, ceiling_of(&reduction, 1, 20),
                       "dB; it falls while the wanted sound plays", false};
    Chart chart = {figure->cairo, LEFT, 386, FULL, 150, figure->time, gain, 0};
    chart_draw_axes(&chart, "Reduction");
    chart_draw_curve(&chart, (Pen){NULL, REDUCTION_COLOUR, !louder}, reduction.points,
                     reduction.count);
}

Axis frequency_axis(const Survey* survey)
{
    return (Axis){LOWEST_HZ, survey->levels.layout.rate / 2, "Hz", true};
}

void trace_spectrum(const Survey* survey, Track track, Curve* curve)
{
    const Layout* layout = &survey->levels.layout;
    for (uint32_t first = 1, last = 0; first < SPECTRA_BINS; first = last + 1) {
        last = min_u32((uint32_t)(first * exp2(1 / BANDS_PER_OCTAVE)), SPECTRA_BINS - 1);
        add_point(curve, (first + last) * layout->rate / (2 * SPECTRA_SIZE),
                  spectra_db(survey->spectra, layout, track, first, last));
    }
}

static void draw_spectra(const Figure* figure, const Survey* survey)
{
    enum {
        SHOWN = 3
    };
    static const Track tracks[SHOWN] = {TRACK_REFERENCE, TRACK_PRIMARY, TRACK_CLEANED};
    Curve curves[SHOWN] = {0};
    const size_t first = survey->levels.layout.references > 0 ? 0 : 1;
    for (size_t i = first; i < SHOWN; ++i) {
        trace_spectrum(survey, tracks[i], &curves[i]);
    }
    Chart chart =
        figure_corner(figure, frequency_axis(survey), level_axis(curves, SHOWN, "dBFS/Hz"));
    chart.left = LEFT;
    chart_draw_axes(&chart, "Spectrum");
    for (size_t i = first; i < SHOWN; ++i) {
        Pen pen = PENS[tracks[i]];
        pen.filled = false;
        chart_draw_curve(&chart, pen, curves[i].points, curves[i].count);
    }
}

static cairo_status_t write_bytes(void* output, const unsigned char* bytes, unsigned size)
{
    return output_write(output, bytes, size) ? CAIRO_STATUS_SUCCESS : CAIRO_STATUS_WRITE_ERROR;
}

Figure figure_blank(const char* title, const char* subtitle, int height)
{
    cairo_surface_t* surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, height);
    cairo_t* cairo = cairo_create(surface);
    cairo_surface_destroy(surface); /* the context holds on to it */
    cairo_set_source_rgb(cairo, 1, 1, 1);
    cairo_paint(cairo);
    draw_text(cairo, (Lettering){18, .bold = true}, (Point){LEFT, 34}, title);
    draw_text(cairo, (Lettering){.size = 14}, (Point){LEFT, 57}, subtitle);
    return (Figure){.cairo = cairo};
}

Figure figure_begin(const char* file, const Survey* survey, int extra_rows)
{
    const Levels* levels = &survey->levels;
    char figures[128];
    snprintf(figures, sizeof figures, "%.1f dB quieter overall, and %.1f dB in the best second",
             slice_reduction_db(&levels->whole), levels_best_db(levels));
    Figure figure = figure_blank(base_name(file), figures,
                                 LAST_ROW_TOP + extra_rows * EXTRA_ROW + LAST_ROW_HEIGHT + BOTTOM);
    figure.time = time_axis(levels);
    figure.extra_rows = extra_rows;
    figure_draw_levels(&figure, levels, "Level", 100, 220);
    draw_reduction(&figure, levels);
    draw_spectra(&figure, survey);
    return figure;
}

bool figure_write(Figure* figure, Output* output, Error* error)
{
    cairo_t* cairo = figure->cairo;
    cairo_status_t status = cairo_status(cairo);
    if (status == CAIRO_STATUS_SUCCESS) {
        status = cairo_surface_write_to_png_stream(cairo_get_target(cairo), write_bytes, output);
    }
    cairo_destroy(cairo);

    /* Both libraries keep fonts for as long as the program runs, which a leak checker reports. */
    cairo_debug_reset_static_data();
    FcFini();
    return output_check(output, error) &&
           (status == CAIRO_STATUS_SUCCESS ||
            FAIL(error, "cannot draw '%s': %s", output->name, cairo_status_to_string(status)));
}
