#include "plugin/ui/draw/draw.h"

#include "plugin/ui/draw/plot.h"

static void (*const PAINTERS[PARTS])(cairo_t*, const Panel*, Rect) = {
    [PART_HEADER] = draw_header, [PART_HISTORY] = draw_history,   [PART_SPECTRUM] = draw_spectrum,
    [PART_SKETCH] = draw_sketch, [PART_CONTROLS] = draw_controls,
};

Rect draw_live_area(const Panel* panel, Part part)
{
    const Rect card = panel->layout.parts[part];
    const bool traces = part == PART_HISTORY || part == PART_SPECTRUM;
    return traces && card.width > 0 ? rect_inset(plot_area_in(card), -2, -2) : card;
}

void draw_panel(cairo_t* cr, const Panel* panel, Rect area)
{
    cairo_save(cr);
    cairo_rectangle(cr, area.x, area.y, area.width, area.height);
    cairo_clip(cr);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_BEVEL);
    pen_fill(cr, area, 0, BACKGROUND);
    for (int part = 0; part < PARTS; ++part) {
        const Rect card = panel->layout.parts[part];
        if (card.width > 0 && rect_meets(card, area)) {
            cairo_set_antialias(cr, CAIRO_ANTIALIAS_DEFAULT);
            pen_fill(cr, card, CARD_RADIUS, CARD);
            PAINTERS[part](cr, panel, card);
        }
    }
    draw_overlay(cr, panel);
    cairo_restore(cr);
}
