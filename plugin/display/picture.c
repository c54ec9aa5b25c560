/* From the top: the status in words, the path's taps in dB over time with the gauge in figures
 * above their tail, and the gauge as a bar. */
#include "plugin/display/picture.h"

#include "dsp/base/numbers.h"

#include <stdio.h>
#include <string.h>

static const Colour BACKGROUND = 0xFF15181C;
static const Colour GRID = 0xFF343A42;
static const Colour FIGURES = 0xFFF0F2F4;

static const double PLOT_RANGE_DB = 72; /* below the largest tap */
static const double GRID_PERIOD_S = 0.1;

enum {
    MARGIN = 2,                                /* dots */
    LINE = GLYPH_HEIGHT + 2 * MARGIN,          /* dots */
    BAR = 3,                                   /* dots */
    NARROWEST = 12 * GLYPH_PITCH + 2 * MARGIN, /* dots that hold every status */
    LOWEST = 3 * LINE,                         /* dots that leave room for the path */
};

static Colour dimmed(Colour colour)
{
    return 0xFF000000U | ((colour >> 1) & 0x7F7F7FU);
}

/* The largest of taps [first, end), in any channel. */
static double peak(const Layout* layout, const Path* path, uint32_t first, uint32_t end)
{
    float largest = 0;
    for (uint32_t p = 0; p < layout->primaries; ++p) {
        for (uint32_t r = 0; r < layout->references; ++r) {
            for (uint32_t k = first; k < end; ++k) {
                largest = fmaxf(largest, fabsf(path->taps[p][r][k]));
            }
        }
    }
    return (double)largest;
}

static void draw_grid(const Canvas* plot, const Path* path)
{
    const uint32_t period = (uint32_t)(GRID_PERIOD_S * path->rate);
    for (uint32_t k = period; k < path->length; k += period) {
        canvas_fill(plot, (int)(k * (uint32_t)plot->width / path->length), 0, 1, plot->height,
                    GRID);
    }
}

static void draw_taps(const Canvas* plot, const Layout* layout, const Path* path, int dot,
                      Colour colour)
{
    const double top = peak(layout, path, 0, path->length);
    const uint32_t columns = (uint32_t)plot->width;
    for (uint32_t x = 0; top > 0 && isfinite(top) && x < columns; ++x) {
        const uint32_t first = x * path->length / columns;
        const uint32_t end = max_u32(first + 1, (x + 1) * path->length / columns);
        const double below_db = -20 * log10(peak(layout, path, first, end) / top);
        const int y = (int)(plot->height * clamp(below_db / PLOT_RANGE_DB, 0, 1));
        canvas_fill(plot, (int)x, y, 1, plot->height, dimmed(colour));
        canvas_fill(plot, (int)x, y, 1, dot, colour);
    }
}

static void draw_figures(const Canvas* plot, int dot, int gauge_db)
{
    char text[16];
    snprintf(text, sizeof text, "%d dB", gauge_db);
    const int x = plot->width - dot * (GLYPH_PITCH * (int)strlen(text) + MARGIN - 1);
    canvas_fill(plot, x - dot, 0, plot->width, dot * (GLYPH_HEIGHT + 1), BACKGROUND);
    canvas_write(plot, x, 0, dot, text, FIGURES);
}

static void draw_bar(const Canvas* canvas, int dot, double part, Colour colour)
{
    const int y = canvas->height - BAR * dot;
    const int length = (int)(canvas->width * clamp(part, 0, 1));
    canvas_fill(canvas, 0, y, canvas->width, BAR * dot, GRID);
    canvas_fill(canvas, 0, y, length, BAR * dot, colour);
}

void picture_draw(const Canvas* canvas, const Legend* legend, const Layout* layout,
                  const Path* path, int status, int gauge_db)
{
    const Look* look = &legend->looks[status];
    const int dot =
        (int)fmax(1, fmin(canvas->width / (double)NARROWEST, canvas->height / (double)LOWEST));
    const char* words = canvas->width < NARROWEST ? look->brief : look->words;
    canvas_fill(canvas, 0, 0, canvas->width, canvas->height, BACKGROUND);
    canvas_write(canvas, MARGIN * dot, MARGIN * dot, dot, words, look->colour);
    draw_bar(canvas, dot, gauge_db / legend->full_bar_db, look->colour);

    const int plot_height = canvas->height - (LINE + 1 + BAR) * dot;
    if (plot_height > 0) {
        const Canvas plot = {canvas->pixels + LINE * dot * canvas->width, canvas->width,
                             plot_height};
        draw_grid(&plot, path);
        draw_taps(&plot, layout, path, dot, look->colour);
        draw_figures(&plot, dot, gauge_db);
    }
}
