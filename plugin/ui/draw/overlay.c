#include "plugin/ui/draw/draw.h"

static const double TIP_WIDTH = 300;

static void draw_box(cairo_t* cr, Rect box, Colour edge)
{
    pen_fill(cr, box, 6, RAISED);
    pen_outline(cr, box, 6, 1, edge);
}

/* Above the strip, where it hides no control. */
static void draw_tip(cairo_t* cr, const Panel* panel, const Cell* cell, Colour edge,
                     const char* tip)
{
    const Lettering font = {BODY, WHITE, LEFT, false};
    const Rect strip = panel->layout.parts[PART_CONTROLS];
    const double width = fmin(TIP_WIDTH, ceil(pen_text_width(cr, font, tip)));
    Rect text = {round(clamp(rect_centre(cell->rect).x - width / 2, strip.x + 10,
                             rect_right(strip) - width - 10)),
                 .width = width};
    text.height = pen_paragraph(cr, text, font, tip, false);
    text.y = strip.y - text.height - 4;
    draw_box(cr, rect_inset(text, -10, -7), edge);
    pen_paragraph(cr, text, font, tip, true);
}

static void draw_items(cairo_t* cr, const Panel* panel, const Cell* cell)
{
    const Mirror* mirror = &panel->mirror;
    const int count = menu_size(cell, mirror);
    Rect box = menu_item(cell, mirror, 0);
    box.height *= count;
    draw_box(cr, rect_inset(box, -4, -4), OUTLINE);
    for (int item = 0; item < count; ++item) {
        const Rect rect = menu_item(cell, mirror, item);
        const bool chosen = item == lround(mirror_value(mirror, cell->control->port));
        if (item == panel->item) {
            pen_fill(cr, rect, 4, GREEN);
        }
        pen_text(cr, rect_inset(rect, 8, 0),
                 (Lettering){BODY, item == panel->item ? CARD : WHITE, LEFT, chosen},
                 cell->control->choices[item]);
    }
}

void draw_overlay(cairo_t* cr, const Panel* panel)
{
    const Cell* tip = panel_tip(panel);
    if (tip) {
        draw_tip(cr, panel, tip, OUTLINE, tip->control->tip);
    } else if (panel->doing == DOING_MENU) {
        draw_items(cr, panel, &panel->layout.cells[panel->focus]);
    } else if (panel->doing == DOING_TYPING) {
        const Cell* cell = &panel->layout.cells[panel->focus];
        draw_tip(cr, panel, cell, panel->refused ? YELLOW : OUTLINE,
                 text_of("%s%s", panel->refused ? "That will not do. " : "",
                         control_range(cell->control, &panel->mirror).at)
                     .at);
    }
}
