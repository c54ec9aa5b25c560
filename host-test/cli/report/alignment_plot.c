#include "host-test/cli/report/alignment.h"
#include "host-test/cli/report/figure.h"

#include <math.h>
#include <stdlib.h>

static const Colour COLOUR = {0.42, 0.27, 0.62};

/* The least that an axis spans, so that rounding does not look like movement. */
static const double LEAST_OFFSET_SPAN_S = 0.01;
static const double LEAST_WANDER_SPAN_MS = 0.2;

/* Of a point that lies in `passage`. */
typedef double Measure(const CleanPassage* passage, CleanPoint point);

static double offset_s(const CleanPassage* passage, CleanPoint point)
{
    (void)passage;
    return point.reference_s - point.primary_s;
}

/* What the passage's steady speed leaves unexplained. */
static double wander_ms(const CleanPassage* passage, CleanPoint point)
{
    const double steady_s = passage->speed * (point.primary_s - passage->start_s);
    return 1000 * (point.reference_s - passage->reference_s - steady_s);
}

/* The passage's two ends, and the points between them. Returns how many. */
static size_t trace(const CleanFindings* findings, const CleanPassage* passage, Measure* measure,
                    double per_second, Point* points)
{
    const CleanPoint start = {passage->start_s, passage->reference_s};
    const CleanPoint end = {
        passage->end_s, start.reference_s + passage->speed * (passage->end_s - start.primary_s)};
    size_t count = 1;
    for (size_t i = 0; i < findings->point_count; ++i) {
        const CleanPoint point = findings->points[i];
        if (point.primary_s >= start.primary_s && point.primary_s < end.primary_s &&
            !isnan(point.reference_s)) {
            points[count++] = (Point){point.primary_s * per_second, measure(passage, point)};
        }
    }
    points[0] =
        (Point){start.primary_s * per_second, count > 1 ? points[1].y : measure(passage, start)};
    points[count] = (Point){end.primary_s * per_second,
                            count > 1 ? points[count - 1].y : measure(passage, end)};
    return count + 1;
}

static Axis fitted_axis(const CleanFindings* findings, Measure* measure, double least_span,
                        const char* unit, Point* points)
{
    double low = findings->passage_count > 0 ? HUGE_VAL : 0;
    double high = -low;
    for (size_t p = 0; p < findings->passage_count; ++p) {
        for (size_t i = trace(findings, &findings->passages[p], measure, 1, points); i-- > 0;) {
            low = fmin(low, points[i].y);
            high = fmax(high, points[i].y);
        }
    }
    const double half = 0.6 * fmax(high - low, fmax(least_span, 1e-4 * fabs(high)));
    return (Axis){(low + high) / 2 - half, (low + high) / 2 + half, unit, false};
}

static void draw_passages(Chart* chart, const CleanFindings* findings, Measure* measure,
                          double length_s, Point* points)
{
    for (size_t p = 0; p < findings->passage_count; ++p) {
        const size_t count =
            trace(findings, &findings->passages[p], measure, chart->x.high / length_s, points);
        chart_draw_curve(chart, (Pen){NULL, COLOUR, false}, points, count);
    }
}

bool alignment_plot(Output* output, const char* file, const Survey* survey,
                    const CleanFindings* findings, Error* error)
{
    Point* points = calloc(findings->point_count + 2, sizeof *points);
    if (!points) {
        return FAIL(error, OUT_OF_MEMORY);
    }
    const double length_s = (double)survey->levels.whole.frames / survey->levels.layout.rate;
    Figure figure = figure_begin(file, survey, 1);

    Chart row = figure_row(
        &figure, 0,
        fitted_axis(
            findings, offset_s, LEAST_OFFSET_SPAN_S,
            "seconds that the reference is ahead; a slope is a speed, and a step a pause or a skip",
            points));
    chart_draw_axes(&row, findings->verdict == VERDICT_FOUND ? "Alignment"
                                                             : "The reference was not found");
    draw_passages(&row, findings, offset_s, length_s, points);

    Chart corner = figure_corner(&figure, figure.time,
                                 fitted_axis(findings, wander_ms, LEAST_WANDER_SPAN_MS,
                                             "ms ahead of a steady speed", points));
    chart_draw_axes(&corner, "Wow");
    draw_passages(&corner, findings, wander_ms, length_s, points);

    free(points);
    return figure_write(&figure, output, error);
}
