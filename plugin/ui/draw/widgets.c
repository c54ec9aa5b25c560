/* The strip of controls. */
#include "plugin/ui/draw/draw.h"

static const double KNOB_RADIUS = 23;
static const double KNOB_START = 0.75 * M_PI;
static const double KNOB_SWEEP = 1.5 * M_PI;
static const double RADIUS = 5;

static const char* const TAB_NAMES[TAB_COUNT] = {"Main", "Algorithm", "Timing"};

/* A cell, as it is to be drawn. */
typedef struct {
    const Panel* panel;
    const Cell* cell;
    bool lit;    /* under the pointer, or in use */
    bool typing; /* into its field */
} Drawn;

static Colour ground_of(const Drawn* self)
{
    return self->lit ? blended(RAISED, OUTLINE, 0.3) : RAISED;
}

static void draw_label(cairo_t* cr, const Cell* cell)
{
    Rect rect = rect_inset(cell->rect, 2, 0);
    pen_text(cr, cut_top(&rect, 20), (Lettering){BODY, GREY, CENTRE, false}, cell->control->label);
}

static void draw_arc(cairo_t* cr, Point centre, double from, double to, Colour colour)
{
    cairo_arc(cr, centre.x, centre.y, KNOB_RADIUS, KNOB_START + KNOB_SWEEP * fmin(from, to),
              KNOB_START + KNOB_SWEEP * fmax(from, to));
    pen_stroke(cr, 4, colour);
}

static void draw_field(cairo_t* cr, const Drawn* self)
{
    const Rect field = cell_field(self->cell);
    const Lettering font = {ADVICE, WHITE, CENTRE, true};
    if (self->typing) {
        pen_fill(cr, field, 3, BACKGROUND);
        pen_outline(cr, field, 3, 1, self->panel->refused ? YELLOW : BLUE);
        pen_text(cr, field, font, text_of("%s|", self->panel->typed.at).at);
    } else {
        pen_text(cr, field, font, control_text(self->cell->control, &self->panel->mirror).at);
    }
}

/* The arc grows from zero, which for a gain is in the middle. */
static void draw_knob(cairo_t* cr, const Drawn* self)
{
    const Control* control = self->cell->control;
    const Mirror* mirror = &self->panel->mirror;
    const double position = control_position(control, mirror, mirror_value(mirror, control->port));
    const Point centre = {rect_centre(self->cell->rect).x, rect_centre(self->cell->rect).y + 2};
    const double cap = KNOB_RADIUS - 6;
    const Point way = {cos(KNOB_START + KNOB_SWEEP * position),
                       sin(KNOB_START + KNOB_SWEEP * position)};
    draw_label(cr, self->cell);
    draw_field(cr, self);
    pen_fill(cr, (Rect){centre.x - cap, centre.y - cap, 2 * cap, 2 * cap}, cap, ground_of(self));
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    draw_arc(cr, centre, 0, 1, blended(RAISED, OUTLINE, 0.4));
    draw_arc(cr, centre, control_position(control, mirror, 0), position, GREEN);
    pen_line(cr, (Point){centre.x + 6 * way.x, centre.y + 6 * way.y},
             (Point){centre.x + (cap - 3) * way.x, centre.y + (cap - 3) * way.y}, 2.5, WHITE);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_BUTT);
}

/* The slider's side says on or off, as well as its colour. */
static void draw_switch(cairo_t* cr, const Drawn* self)
{
    const Control* control = self->cell->control;
    const bool on = mirror_is_on(&self->panel->mirror, control->port);
    pen_fill(cr, self->cell->rect, RADIUS, ground_of(self));
    Rect room = rect_inset(self->cell->rect, 7, 0);
    Rect track = rect_inset(cut_left(&room, 24), 0, 7);
    pen_fill(cr, track, track.height / 2, on ? GREEN : OUTLINE);
    const Rect slider = rect_inset((on ? cut_right : cut_left)(&track, track.height), 2, 2);
    pen_fill(cr, slider, slider.height / 2, on ? CARD : WHITE);
    cut_left(&room, 7);
    pen_text(cr, room, (Lettering){BODY, WHITE, LEFT, false}, control->label);
}

static void draw_button(cairo_t* cr, const Drawn* self)
{
    const bool down = self->panel->resets_s > 0;
    pen_fill(cr, self->cell->rect, RADIUS, down ? GREY : ground_of(self));
    pen_text(cr, self->cell->rect, (Lettering){BODY, down ? CARD : WHITE, CENTRE, false},
             self->cell->control->label);
}

static void draw_menu(cairo_t* cr, const Drawn* self)
{
    Rect field = cell_field(self->cell);
    draw_label(cr, self->cell);
    pen_fill(cr, field, RADIUS, ground_of(self));
    const Point tip = rect_centre(cut_right(&field, 22));
    cairo_move_to(cr, tip.x - 6, tip.y + 2);
    cairo_line_to(cr, tip.x - 2, tip.y - 2);
    cairo_line_to(cr, tip.x + 2, tip.y + 2);
    pen_stroke(cr, 1.5, GREY);
    cut_left(&field, 10);
    pen_text(cr, field, (Lettering){BODY, WHITE, LEFT, false},
             control_text(self->cell->control, &self->panel->mirror).at);
}

static void draw_reading(cairo_t* cr, const Drawn* self)
{
    draw_label(cr, self->cell);
    pen_text(cr, rect_inset(self->cell->rect, 3, 0), (Lettering){LEAD - 2, WHITE, CENTRE, false},
             control_text(self->cell->control, &self->panel->mirror).at);
}

static void draw_tab(cairo_t* cr, const Drawn* self)
{
    const bool chosen = self->cell->tab == self->panel->tab;
    Rect rect = self->cell->rect;
    pen_text(cr, rect, (Lettering){BODY, chosen || self->lit ? WHITE : GREY, CENTRE, chosen},
             TAB_NAMES[self->cell->tab]);
    pen_fill(cr, cut_bottom(&rect, chosen ? 2 : 1), 0, chosen ? GREEN : GRID);
}

static void (*const PAINTERS[])(cairo_t*, const Drawn*) = {
    [KNOB] = draw_knob, [SWITCH] = draw_switch,   [BUTTON] = draw_button,
    [MENU] = draw_menu, [READING] = draw_reading,
};

static void draw_name(cairo_t* cr, const Panel* panel, Rect card)
{
    Rect room = rect_inset(card, 16, 10);
    room = (panel->layout.cells[0].control ? cut_top : cut_bottom)(&room, 28);
    if (panel->tab == TAB_MAIN) {
        const Lettering font = {ADVICE, DARK_GREY, LEFT, true};
        pen_text(cr, cut_left(&room, ceil(pen_text_width(cr, font, "Quell "))), font, "Quell");
        pen_text(cr, room, (Lettering){ADVICE, DARK_GREY, LEFT, false}, panel->mirror.page->name);
    }
}

void draw_controls(cairo_t* cr, const Panel* panel, Rect card)
{
    draw_name(cr, panel, card);
    for (int i = 0; i < panel->layout.cell_count; ++i) {
        const Cell* cell = &panel->layout.cells[i];
        const bool focused = i == panel->focus;
        const Drawn drawn = {panel, cell,
                             panel->doing == DOING_NOTHING ? i == panel->hover : focused,
                             focused && panel->doing == DOING_TYPING};
        (cell->control ? PAINTERS[cell->control->widget] : draw_tab)(cr, &drawn);
        if (focused && panel->keyboard) {
            const bool tall = cell->rect.height > 2 * KNOB_RADIUS;
            pen_outline(cr, rect_inset(cell->rect, tall ? 1 : -2, -2), RADIUS + 1, 2, BLUE);
        }
    }
}
