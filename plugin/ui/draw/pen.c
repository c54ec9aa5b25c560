#include "plugin/ui/draw/pen.h"

#include "plugin/ui/control.h"

#include <string.h>

/* Of a font's size */
static const double CAPITALS = 0.72;
static const double LEADING = 1.4;

void pen_colour(cairo_t* cr, Colour colour)
{
    cairo_set_source_rgb(cr, (colour >> 16 & 0xFF) / 255.0, (colour >> 8 & 0xFF) / 255.0,
                         (colour & 0xFF) / 255.0);
}

static void trace_box(cairo_t* cr, Rect rect, double radius)
{
    if (radius == 0) {
        cairo_rectangle(cr, rect.x, rect.y, rect.width, rect.height);
        return;
    }
    const Rect centres = rect_inset(rect, radius, radius);
    cairo_new_sub_path(cr);
    for (int corner = 0; corner < 4; ++corner) {
        const Point centre = rect_point(centres, corner == 0 || corner == 3, corner >= 2);
        cairo_arc(cr, centre.x, centre.y, radius, corner * M_PI / 2, (corner + 1) * M_PI / 2);
    }
    cairo_close_path(cr);
}

void pen_fill(cairo_t* cr, Rect rect, double radius, Colour colour)
{
    trace_box(cr, rect, radius);
    pen_colour(cr, colour);
    cairo_fill(cr);
}

void pen_stroke(cairo_t* cr, double width, Colour colour)
{
    cairo_set_line_width(cr, width);
    pen_colour(cr, colour);
    cairo_stroke(cr);
}

void pen_outline(cairo_t* cr, Rect rect, double radius, double width, Colour colour)
{
    trace_box(cr, rect_inset(rect, width / 2, width / 2), radius);
    pen_stroke(cr, width, colour);
}

void pen_line(cairo_t* cr, Point from, Point to, double width, Colour colour)
{
    cairo_move_to(cr, from.x, from.y);
    cairo_line_to(cr, to.x, to.y);
    pen_stroke(cr, width, colour);
}

double pen_text_width(cairo_t* cr, Lettering font, const char* text)
{
    cairo_text_extents_t extents;
    cairo_select_font_face(cr, "sans-serif", CAIRO_FONT_SLANT_NORMAL,
                           font.bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cr, font.size);
    cairo_text_extents(cr, text, &extents);
    return extents.x_advance;
}

static bool is_clipped(cairo_t* cr, Rect rect)
{
    Point from;
    Point to;
    cairo_clip_extents(cr, &from.x, &from.y, &to.x, &to.y);
    return !rect_meets(rect, (Rect){from.x, from.y, to.x - from.x, to.y - from.y});
}

void pen_text(cairo_t* cr, Rect rect, Lettering font, const char* text)
{
    if (is_clipped(cr, rect_inset(rect, 0, (rect.height - LEADING * font.size) / 2))) {
        return;
    }
    const double least_size = 0.7 * font.size;
    double width = pen_text_width(cr, font, text);
    while (width > rect.width && font.size > least_size) {
        font.size -= 0.5;
        width = pen_text_width(cr, font, text);
    }
    cairo_move_to(cr, round(rect.x + (rect.width - width) * (double)font.alignment / (double)RIGHT),
                  round(rect_centre(rect).y + CAPITALS * font.size / 2));
    pen_colour(cr, font.colour);
    cairo_show_text(cr, text);
    cairo_new_path(cr);
}

/* The letters of the words that fit, of which there is at least one. */
static int line_length(cairo_t* cr, Lettering font, const char* text, double width)
{
    int length = (int)strcspn(text, " ");
    while (text[length] != '\0') {
        const int longer = length + 1 + (int)strcspn(text + length + 1, " ");
        if (pen_text_width(cr, font, text_of("%.*s", longer, text).at) > width) {
            break;
        }
        length = longer;
    }
    return length;
}

double pen_paragraph(cairo_t* cr, Rect rect, Lettering font, const char* text, bool draw)
{
    const double top = rect.y;
    while (*text != '\0') {
        const int length = line_length(cr, font, text, rect.width);
        const Rect line = cut_top(&rect, round(LEADING * font.size));
        if (draw) {
            pen_text(cr, line, font, text_of("%.*s", length, text).at);
        }
        text += length + (text[length] == ' ');
    }
    return rect.y - top;
}
