#include "plugin/ui/draw/plot.h"

#include "plugin/ui/control.h"

/* Points */
static const double TITLE = 22;
static const double MARKS = 16;
static const double LABELS = 30;
static const double CLOSEST_LINES = 24;
static const double CLOSEST_MARKS = 56;

static const Lettering AXIS_FONT = {SMALL - 1, DARK_GREY, RIGHT, false};

Rect plot_area_in(Rect card)
{
    Rect area = rect_inset(card, 12, 6);
    cut_top(&area, TITLE + 6);
    cut_bottom(&area, MARKS);
    cut_left(&area, LABELS);
    return area;
}

Plot plot_bare(cairo_t* cr, Rect card, const char* title)
{
    const Lettering font = {BODY, WHITE, LEFT, true};
    Plot self = {.area = rect_inset(card, 12, 6)};
    self.title = cut_top(&self.area, TITLE);
    pen_text(cr, self.title, font, title);
    cut_left(&self.title, pen_text_width(cr, font, title) + 12);
    cut_top(&self.area, 6);
    return self;
}

/* The least of 1, 2, 5, 10 and so on that is no less. */
static double round_step(double least)
{
    const double decade = pow(10, floor(log10(least)));
    return decade * (least <= decade ? 1 : least <= 2 * decade ? 2 : least <= 5 * decade ? 5 : 10);
}

Plot plot_begin(cairo_t* cr, Rect card, const char* title, SketchAxis axis)
{
    Plot self = plot_bare(cr, card, title);
    self.axis = axis;
    cairo_set_antialias(cr, CAIRO_ANTIALIAS_FAST);
    self.area = plot_area_in(card);
    const int span = axis.top_db - axis.bottom_db;
    const int step = 10 * (int)ceil(span * CLOSEST_LINES / self.area.height / 10);
    const int first = (int)floor((double)axis.top_db / step) * step;
    for (int db = first; db >= axis.bottom_db; db -= step) {
        const double y = round(plot_point(&self, 0, db).y);
        pen_fill(cr, (Rect){self.area.x, y, self.area.width, 1}, 0, GRID);
        pen_text(cr, (Rect){self.area.x - LABELS - 10, y, LABELS + 6, 0}, AXIS_FONT,
                 text_of(db == first && db == 0 ? "%d dB" : "%d", db).at);
    }
    return self;
}

Point plot_point(const Plot* self, double across, double db)
{
    const SketchAxis axis = self->axis;
    return rect_point(self->area, across,
                      clamp((db - axis.bottom_db) / (axis.top_db - axis.bottom_db), 0, 1));
}

void plot_mark(cairo_t* cr, const Plot* self, double across, const char* label)
{
    const Rect area = self->area;
    const double x = round(rect_point(area, across, 0).x);
    const double width = pen_text_width(cr, AXIS_FONT, label);
    pen_fill(cr, (Rect){x, area.y, 1, area.height}, 0, GRID);
    pen_text(cr,
             (Rect){clamp(x - width / 2, area.x, rect_right(area) - width), rect_bottom(area) + 2,
                    width, MARKS},
             AXIS_FONT, label);
}

void plot_mark_evenly(cairo_t* cr, const Plot* self, double most, const char* unit)
{
    const double step = round_step(most * CLOSEST_MARKS / self->area.width);
    const int count = (int)(most / step + 1e-6);
    for (int i = 0; i <= count; ++i) {
        plot_mark(cr, self, i * step / most, text_of("%g%s", i * step, i == count ? unit : "").at);
    }
}

void plot_mark_bands(cairo_t* cr, const Plot* self)
{
    static const char* const LABELS_BY_DECADE[] = {"100 Hz", "1 kHz", "10 kHz"};
    for (int decade = 0; decade < 3; ++decade) {
        const double across = log(100 * pow(10, decade) / VIEW_LOWEST_HZ) /
                              log((double)VIEW_HIGHEST_HZ / VIEW_LOWEST_HZ);
        plot_mark(cr, self, across, LABELS_BY_DECADE[decade]);
    }
}

static Point point_of(const Plot* self, const float db[], int count, int i)
{
    return plot_point(self, (double)i / (count - 1), (double)db[i]);
}

void plot_area(cairo_t* cr, const Plot* self, const float db[], int count, Colour colour)
{
    cairo_move_to(cr, self->area.x, rect_bottom(self->area));
    for (int i = 0; i < count; ++i) {
        const Point point = point_of(self, db, count, i);
        cairo_line_to(cr, point.x, point.y);
    }
    cairo_line_to(cr, rect_right(self->area), rect_bottom(self->area));
    pen_colour(cr, colour);
    cairo_fill(cr);
}

/* What lies under the axis is left out, so that silence is no line. */
void plot_curve(cairo_t* cr, const Plot* self, const float db[], int count, double width,
                Colour colour)
{
    const float bottom = (float)self->axis.bottom_db;
    for (int i = 0; i < count; ++i) {
        const Point point = point_of(self, db, count, i);
        const bool seen = i > 0 && (db[i] > bottom || db[i - 1] > bottom);
        (seen ? cairo_line_to : cairo_move_to)(cr, point.x, point.y);
    }
    pen_stroke(cr, width, colour);
}
