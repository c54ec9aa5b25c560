/* From the top: the status in words, the job's sketch with the gauge in figures
 * at its right, and the gauge as a bar. */
#include "plugin/display/picture.h"

#include "dsp/base/numbers.h"

#include <stdio.h>
#include <string.h>

enum {
    GRID_PERIOD_MS = 100,
    MARGIN = 2,                                /* dots */
    LINE = GLYPH_HEIGHT + 2 * MARGIN,          /* dots */
    BAR = 3,                                   /* dots */
    NARROWEST = 12 * GLYPH_PITCH + 2 * MARGIN, /* dots that hold every status */
    LOWEST = 3 * LINE,                         /* dots that leave room for the path */
};

static void draw_grid(const Canvas* plot, const Sketch* sketch)
{
    for (int ms = GRID_PERIOD_MS; (float)ms < sketch->span_ms; ms += GRID_PERIOD_MS) {
        canvas_fill(plot, (int)((float)(ms * plot->width) / sketch->span_ms), 0, 1, plot->height,
                    GRID);
    }
}

/* A harmonic has a gap beside it, so that it is a bar. */
static void draw_curve(const Canvas* plot, SketchKind kind, const Sketch* sketch, int dot,
                       Colour colour)
{
    const int count = (int)sketch->count;
    for (int i = 0; i < count; ++i) {
        const int x = i * plot->width / count;
        const int room = (i + 1) * plot->width / count - x - (kind == SKETCH_HUM);
        const int width = room > 1 ? room : 1;
        const int y = (int)(plot->height * (1 - sketch_height(kind, (double)sketch->db[i])));
        canvas_fill(plot, x, y, width, plot->height, blended(BACKGROUND, colour, 0.4));
        canvas_fill(plot, x, y, width, dot, colour);
    }
    for (int x = 0; kind == SKETCH_LOOP && x < plot->width; x += 4 * dot) {
        canvas_fill(plot, x, (int)(plot->height * (1 - sketch_height(kind, 0))), 2 * dot, dot,
                    ORANGE);
    }
}

/* A square, which leaves the right to the figures. */
static void draw_leaks(const Canvas* plot, const Sketch* sketch, Colour colour)
{
    const int count = (int)sketch->count;
    for (int i = 0; i < count * count; ++i) {
        const int side = (int)fmin(plot->height, plot->width / 2.0) / count;
        const Colour shade =
            blended(GRID, colour, sketch_height(SKETCH_LEAKS, (double)sketch->db[i]));
        canvas_fill(plot, MARGIN + i % count * side, i / count * side, side - 1, side - 1, shade);
    }
}

static void draw_figures(const Canvas* plot, int dot, int gauge_db)
{
    char text[16];
    snprintf(text, sizeof text, "%d dB", gauge_db);
    const int x = plot->width - dot * (GLYPH_PITCH * (int)strlen(text) + MARGIN - 1);
    canvas_fill(plot, x - dot, 0, plot->width, dot * (GLYPH_HEIGHT + 1), BACKGROUND);
    canvas_write(plot, x, 0, dot, text, WHITE);
}

static void draw_bar(const Canvas* canvas, int dot, double part, Colour colour)
{
    const int y = canvas->height - BAR * dot;
    const int length = (int)(canvas->width * clamp(part, 0, 1));
    canvas_fill(canvas, 0, y, canvas->width, BAR * dot, GRID);
    canvas_fill(canvas, 0, y, length, BAR * dot, colour);
}

void picture_draw(const Canvas* canvas, const Legend* legend, const Sketch* sketch, int status,
                  double gauge_db)
{
    const Look* look = &legend->looks[status];
    const int dot =
        (int)fmax(1, fmin(canvas->width / (double)NARROWEST, canvas->height / (double)LOWEST));
    const char* words = canvas->width < NARROWEST ? look->brief : look->words;
    canvas_fill(canvas, 0, 0, canvas->width, canvas->height, BACKGROUND);
    canvas_write(canvas, MARGIN * dot, MARGIN * dot, dot, words, look->colour);
    draw_bar(canvas, dot, legend_gauge_part(legend, gauge_db), look->colour);

    const int plot_height = canvas->height - (LINE + 1 + BAR) * dot;
    if (plot_height > 0) {
        const Canvas plot = {canvas->pixels + LINE * dot * canvas->width, canvas->width,
                             plot_height};
        draw_grid(&plot, sketch);
        if (legend->sketch == SKETCH_LEAKS) {
            draw_leaks(&plot, sketch, look->colour);
        } else {
            draw_curve(&plot, legend->sketch, sketch, dot, look->colour);
        }
        if (!isnan(gauge_db)) {
            draw_figures(&plot, dot, (int)lround(fmin(gauge_db, legend->full_db)));
        }
    }
}
