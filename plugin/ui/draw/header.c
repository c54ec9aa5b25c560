/* What Quell sees in words, with a sign beside them, and the one figure that matters most. */
#include "plugin/ui/draw/draw.h"

static const Colour TONE_COLOURS[] = {[TONE_WAITING] = GREY,
                                      [TONE_WORKING] = GREEN,
                                      [TONE_WARNING] = YELLOW,
                                      [TONE_FROZEN] = BLUE,
                                      [TONE_OFF] = DARK_GREY};

/* Strokes from (x, y) to (x, y), about the centre of a disc: dots, a tick, an exclamation mark, a
 * pause sign and a dash. */
static const struct {
    int count;
    double strokes[3][4];
} SIGNS[] = {
    [TONE_WAITING] = {3, {{-8, 0, -8, 0}, {0, 0, 0, 0}, {8, 0, 8, 0}}},
    [TONE_WORKING] = {2, {{-8, 1, -2.5, 6.5}, {-2.5, 6.5, 8, -6}}},
    [TONE_WARNING] = {2, {{0, -9, 0, 2}, {0, 9, 0, 9}}},
    [TONE_FROZEN] = {2, {{-4.5, -7, -4.5, 7}, {4.5, -7, 4.5, 7}}},
    [TONE_OFF] = {1, {{-8, 0, 8, 0}}},
};

static void draw_sign(cairo_t* cr, Point centre, Tone tone)
{
    pen_fill(cr, (Rect){centre.x - 19, centre.y - 19, 38, 38}, 19, TONE_COLOURS[tone]);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    for (int i = 0; i < SIGNS[tone].count; ++i) {
        const double* ends = SIGNS[tone].strokes[i];
        pen_line(cr, (Point){centre.x + ends[0], centre.y + ends[1]},
                 (Point){centre.x + ends[2], centre.y + ends[3]}, 4, CARD);
    }
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_BUTT);
}

static void draw_gauge(cairo_t* cr, const Mirror* mirror, Rect room)
{
    const Legend* legend = mirror->page->legend;
    const double db = (double)legend_gauge_db(legend, mirror->values, &mirror->view);
    const Text figure = isnan(db)              ? text_of("\u2013")
                        : db > legend->full_db ? text_of("> %.0f dB", legend->full_db)
                                               : text_of("%.0f dB", round(db) + 0.0);
    pen_text(cr, cut_top(&room, 30),
             (Lettering){FIGURE, isnan(db) ? DARK_GREY : WHITE, RIGHT, true}, figure.at);
    Rect bar = cut_bottom(&room, 4);
    pen_text(cr, room, (Lettering){SMALL, GREY, RIGHT, false}, mirror->page->gauge_caption);
    pen_fill(cr, bar, 2, GRID);
    bar.width *= legend_gauge_part(legend, db);
    if (bar.width > bar.height) {
        pen_fill(cr, bar, 2, legend->sketch == SKETCH_HUM ? ORANGE : GREEN);
    }
}

void draw_header(cairo_t* cr, const Panel* panel, Rect card)
{
    const Mirror* mirror = &panel->mirror;
    const Words words = mirror->page->words(mirror);
    Rect room = rect_inset(card, 16, 10);
    draw_sign(cr, rect_centre(cut_left(&room, 38)), words.tone);
    cut_left(&room, 14);
    if (mirror->viewing || mirror->page->legend->gauge != NO_CONTROL) {
        draw_gauge(cr, mirror, cut_right(&room, 150));
        cut_right(&room, 16);
    }
    room = rect_inset(room, 0, 4);
    pen_text(cr, cut_top(&room, 26), (Lettering){LEAD, WHITE, LEFT, true}, words.lead);
    pen_text(cr, room, (Lettering){ADVICE, GREY, LEFT, false}, words.advice.at);
}
