#include "host-test/cli/report/chart.h"

#include "dsp/base/numbers.h"
#include "host-test/cli/text/text.h"

#include <stdio.h>

static const Colour INK = {0.13, 0.15, 0.18};
static const Colour GRID = {0.88, 0.89, 0.91};
static const double LABEL_SIZE = 12;
static const double TITLE_SIZE = 14;

/* Pixels between ticks, at least. */
static const double X_SPACING = 60;
static const double Y_SPACING = 28;

static void use_colour(cairo_t* cairo, Colour colour)
{
    cairo_set_source_rgb(cairo, colour.red, colour.green, colour.blue);
}

double draw_text(cairo_t* cairo, Lettering lettering, Point at, const char* text)
{
    const Text shown = text_printable(text);
    cairo_select_font_face(cairo, "sans-serif", CAIRO_FONT_SLANT_NORMAL,
                           lettering.bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cairo, lettering.size);
    cairo_text_extents_t extents;
    cairo_text_extents(cairo, shown.bytes, &extents);
    use_colour(cairo, INK);
    cairo_move_to(cairo, at.x - lettering.anchor * extents.x_advance, at.y);
    cairo_show_text(cairo, shown.bytes);
    cairo_new_path(cairo);
    return extents.x_advance;
}

/* 0 at the axis's low end and 1 at its high end. Values beyond them lie a little outside. */
static double share_of(const Axis* axis, double value)
{
    const double share = axis->logarithmic ? log(value / axis->low) / log(axis->high / axis->low)
                                           : (value - axis->low) / (axis->high - axis->low);
    return isnan(share) ? -0.1 : clamp(share, -0.1, 1.1);
}

static Point pixel_of(const Chart* chart, Point point)
{
    return (Point){chart->left + chart->width * share_of(&chart->x, point.x),
                   chart->top + chart->height * (1 - share_of(&chart->y, point.y))};
}

/* The first of 1, 2, 5, 10, 20 and so on, of any decade, that is at least `value`. */
static double round_up(double value)
{
    const double decade = pow(10, floor(log10(value)));
    const double digit = value / decade;
    return decade * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

/* Past the axis's high end when there are no more. */
static double tick(const Axis* axis, double most_ticks, int index)
{
    if (axis->logarithmic) {
        double value = round_up(axis->low);
        for (int i = 0; i < index; ++i) {
            value = round_up(1.5 * value);
        }
        return value;
    }
    const double step = round_up((axis->high - axis->low) / most_ticks);
    return step * (ceil(axis->low / step) + index);
}

static void draw_tick(const Chart* chart, bool across, double value)
{
    cairo_t* cairo = chart->cairo;
    const Point at =
        pixel_of(chart, across ? (Point){chart->x.low, value} : (Point){value, chart->y.low});
    use_colour(cairo, GRID);
    cairo_move_to(cairo, round(at.x) + 0.5, round(at.y) + 0.5);
    cairo_rel_line_to(cairo, across ? chart->width : 0, across ? 0 : -chart->height);
    cairo_stroke(cairo);

    char label[32];
    const bool thousands = !across && chart->x.logarithmic && value >= 1000;
    snprintf(label, sizeof label, "%g%s", thousands ? value / 1000 : value, thousands ? "k" : "");
    draw_text(cairo, (Lettering){LABEL_SIZE, .anchor = across ? 1 : 0.5},
              across ? (Point){at.x - 7, at.y + 4} : (Point){at.x, at.y + 17}, label);
}

static void add_to_heading(Chart* chart, Lettering lettering, const char* text)
{
    const Point at = {chart->left + chart->heading_width, chart->top - 10};
    chart->heading_width += round(draw_text(chart->cairo, lettering, at, text)) + 8;
}

void chart_draw_axes(Chart* chart, const char* title)
{
    cairo_t* cairo = chart->cairo;
    cairo_set_line_width(cairo, 1);
    for (int i = 0; tick(&chart->x, chart->width / X_SPACING, i) <= chart->x.high; ++i) {
        draw_tick(chart, false, tick(&chart->x, chart->width / X_SPACING, i));
    }
    for (int i = 0; tick(&chart->y, chart->height / Y_SPACING, i) <= chart->y.high; ++i) {
        draw_tick(chart, true, tick(&chart->y, chart->height / Y_SPACING, i));
    }
    add_to_heading(chart, (Lettering){TITLE_SIZE, .bold = true}, title);
    add_to_heading(chart, (Lettering){.size = LABEL_SIZE}, chart->y.unit);
    draw_text(cairo, (Lettering){LABEL_SIZE, .anchor = 0.5},
              (Point){chart->left + chart->width / 2, chart->top + chart->height + 34},
              chart->x.unit);
}

static void add_to_legend(Chart* chart, Pen pen)
{
    use_colour(chart->cairo, pen.colour);
    cairo_rectangle(chart->cairo, chart->left + chart->heading_width + 8, chart->top - 19, 10, 10);
    cairo_fill(chart->cairo);
    chart->heading_width += 22;
    add_to_heading(chart, (Lettering){.size = LABEL_SIZE}, pen.label);
}

void chart_draw_curve(Chart* chart, Pen pen, const Point* points, size_t count)
{
    if (pen.label) {
        add_to_legend(chart, pen);
    }
    if (count == 0) {
        return;
    }
    cairo_t* cairo = chart->cairo;
    cairo_save(cairo);
    cairo_rectangle(cairo, chart->left, chart->top, chart->width, chart->height);
    cairo_clip(cairo);
    for (size_t i = 0; i < count; ++i) {
        const Point pixel = pixel_of(chart, points[i]);
        cairo_line_to(cairo, pixel.x, pixel.y);
    }
    use_colour(cairo, pen.colour);
    cairo_set_line_width(cairo, 1.3);
    cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke_preserve(cairo);
    if (pen.filled) {
        cairo_line_to(cairo, pixel_of(chart, points[count - 1]).x, chart->top + 2 * chart->height);
        cairo_line_to(cairo, pixel_of(chart, points[0]).x, chart->top + 2 * chart->height);
        cairo_fill(cairo);
    }
    cairo_new_path(cairo);
    cairo_restore(cairo);
}
