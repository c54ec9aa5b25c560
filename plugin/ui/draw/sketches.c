/* Each job's own picture. */
#include "plugin/ui/draw/draw.h"
#include "plugin/ui/draw/plot.h"

static const float FAINT_DB = -35; /* of a path's end, against its strongest point */

static void draw_shape(cairo_t* cr, const Plot* plot, const Sketch* sketch, Colour colour)
{
    plot_area(cr, plot, sketch->db, (int)sketch->count, blended(CARD, colour, 0.3));
    plot_curve(cr, plot, sketch->db, (int)sketch->count, 1.5, colour);
}

/* On a ground of its own, so that it can be read over a curve. It ends at `right`. */
static void draw_note(cairo_t* cr, Point right, Colour colour, const char* text)
{
    const Lettering font = {SMALL, colour, CENTRE, false};
    const double width = ceil(pen_text_width(cr, font, text)) + 14;
    const Rect note = {round(right.x - width), round(right.y) - 10, width, 20};
    pen_fill(cr, note, 4, RAISED);
    pen_text(cr, note, font, text);
}

static bool has_died_away(const Sketch* sketch)
{
    bool faint = true;
    for (uint32_t i = 7 * sketch->count / 8; i < sketch->count; ++i) {
        faint &= sketch->db[i] < FAINT_DB;
    }
    return faint;
}

static void draw_path(cairo_t* cr, const Plot* plot, const Sketch* sketch)
{
    const Point corner = rect_point(rect_inset(plot->area, 6, 16), 1, 1);
    plot_mark_evenly(cr, plot, (double)sketch->span_ms, " ms");
    draw_shape(cr, plot, sketch, BLUE);
    if (sketch->outlasted) {
        pen_line(cr, rect_point(plot->area, 1, 0), rect_point(plot->area, 1, 1), 2, YELLOW);
        draw_note(cr, corner, YELLOW, "The room rings on \u2192");
    } else if (has_died_away(sketch)) {
        draw_note(cr, corner, GREY, "The filter covers the room");
    }
}

static void draw_loop(cairo_t* cr, const Plot* plot, const Sketch* sketch)
{
    const Point level = plot_point(plot, 1, 0);
    plot_mark_bands(cr, plot);
    draw_shape(cr, plot, sketch, BLUE);
    cairo_save(cr);
    cairo_rectangle(cr, plot->area.x, plot->area.y, plot->area.width, level.y - plot->area.y);
    cairo_clip(cr);
    draw_shape(cr, plot, sketch, ORANGE);
    cairo_restore(cr);
    pen_line(cr, plot_point(plot, 0, 0), level, 2, YELLOW);
    draw_note(cr, (Point){level.x - 6, level.y + 16}, YELLOW, "\u2191 Howling point");
}

static void draw_harmonics(cairo_t* cr, const Plot* plot, const Sketch* sketch, double supply_hz)
{
    const double slots = sketch->count + 1;
    const double width = fmax(1, floor(0.6 * plot->area.width / slots));
    plot_mark_evenly(cr, plot, slots * fmax(1, round(supply_hz)), " Hz");
    for (uint32_t h = 0; h < sketch->count; ++h) {
        const Point top = plot_point(plot, (h + 1) / slots, (double)sketch->db[h]);
        pen_fill(cr,
                 (Rect){round(top.x - width / 2), top.y, width, rect_bottom(plot->area) - top.y}, 0,
                 ORANGE);
    }
}

static void draw_leak(cairo_t* cr, Rect cell, bool own, double db)
{
    const double strength = sketch_height(SKETCH_LEAKS, db);
    cell = rect_inset(cell, 1.5, 1.5);
    if (own) {
        pen_line(cr, rect_point(cell, 0.35, 0.65), rect_point(cell, 0.65, 0.35), 1.5, OUTLINE);
        return;
    }
    /* Short of full colour, so that white keeps its contrast. */
    pen_fill(cr, cell, 4, blended(RAISED, ORANGE, 0.5 * strength));
    const double size = clamp(round(0.3 * fmin(cell.width, cell.height)), SMALL - 1, LEAD);
    pen_text(cr, cell, (Lettering){size, strength > 0 ? WHITE : DARK_GREY, CENTRE, false},
             strength > 0 ? text_of("%.0f", round(db) + 0.0).at : "\u2013");
}

static void draw_leaks(cairo_t* cr, Rect area, const Sketch* sketch)
{
    const Lettering font = {SMALL, GREY, CENTRE, false};
    const uint32_t count = sketch->count;
    const Rect sources = cut_left(&area, 48);
    const Rect targets = cut_top(&area, 18);
    const double width = floor(area.width / count);
    const double height = floor((area.height - 4) / count);
    pen_text(cr, (Rect){sources.x, targets.y, sources.width - 6, targets.height},
             (Lettering){SMALL, GREY, RIGHT, false}, count > 4 ? "into" : "");
    for (uint32_t i = 0; i < count; ++i) {
        pen_text(cr, (Rect){area.x + i * width, targets.y, width, targets.height}, font,
                 text_of(count > 4 ? "%u" : "into %u", i + 1).at);
        pen_text(cr, (Rect){sources.x, area.y + i * height, sources.width - 6, height},
                 (Lettering){SMALL, GREY, RIGHT, false}, text_of("from %u", i + 1).at);
        for (uint32_t into = 0; into < count; ++into) {
            draw_leak(cr, (Rect){area.x + into * width, area.y + i * height, width, height},
                      i == into, (double)sketch->db[i * count + into]);
        }
    }
}

void draw_sketch(cairo_t* cr, const Panel* panel, Rect card)
{
    const Mirror* mirror = &panel->mirror;
    const Legend* legend = mirror->page->legend;
    const Sketch* sketch = &mirror->view.sketch;
    const char* title = mirror->page->sketch_title;
    if (sketch->count == 0) {
        pen_text(cr, plot_bare(cr, card, title).area, (Lettering){ADVICE, DARK_GREY, CENTRE, false},
                 "Nothing is learned yet");
        return;
    }
    if (legend->sketch == SKETCH_LEAKS) {
        draw_leaks(cr, plot_bare(cr, card, title).area, sketch);
        return;
    }
    const Plot plot = plot_begin(cr, card, title, SKETCH_AXES[legend->sketch]);
    if (legend->sketch == SKETCH_PATH) {
        draw_path(cr, &plot, sketch);
    } else if (legend->sketch == SKETCH_LOOP) {
        draw_loop(cr, &plot, sketch);
    } else {
        draw_harmonics(cr, &plot, sketch, mirror_value(mirror, legend->setting));
    }
}
