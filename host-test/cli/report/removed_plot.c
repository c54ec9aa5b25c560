#include "host-test/cli/report/figure.h"
#include "host-test/cli/report/plot.h"

static const Pen PEN = {NULL, {0.42, 0.27, 0.62}, false};

bool plot_removed(Output* output, const char* file, const Survey* survey, Error* error)
{
    Figure figure = figure_begin(file, survey, 0);
    Curve curve = {0};
    trace_spectrum(survey, TRACK_REMOVED, &curve);
    Chart chart = figure_corner(&figure, frequency_axis(survey), level_axis(&curve, 1, "dBFS/Hz"));
    const bool any = slice_db(&survey->levels.whole, TRACK_REMOVED) > SILENCE_DB;
    chart_draw_axes(&chart, any ? "What was removed" : "Nothing was removed");
    chart_draw_curve(&chart, PEN, curve.points, curve.count);
    return figure_write(&figure, output, error);
}
