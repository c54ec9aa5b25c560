/* The input, the output and what is removed, over time and over frequency. They differ in form as
 * well as in colour: an area, a line and dashes. */
#include "plugin/ui/draw/draw.h"
#include "plugin/ui/draw/plot.h"

static const SketchAxis HISTORY_AXIS = {-90, 0};
static const SketchAxis SPECTRUM_AXIS = {-110, -10};
static const SketchAxis TRAIL_AXES[] = {[SKETCH_PATH] = {0, 60},
                                        [SKETCH_LEAKS] = {0, 60},
                                        [SKETCH_LOOP] = {0, 40},
                                        [SKETCH_HUM] = {-100, 0}};

static const Colour INPUT_COLOUR = 0xFF454F5D;
static const double DASHES[] = {4, 3};
static const char* const NAMES[TRACES] = {"Input", "Output", "Removed"};

static void draw_trace(cairo_t* cr, const Plot* plot, Trace trace, const float db[], int count)
{
    if (trace == TRACE_INPUT) {
        plot_area(cr, plot, db, count, INPUT_COLOUR);
        return;
    }
    cairo_set_dash(cr, DASHES, trace == TRACE_REMOVED ? 2 : 0, 0);
    plot_curve(cr, plot, db, count, 1.5, trace == TRACE_REMOVED ? ORANGE : GREEN);
    cairo_set_dash(cr, NULL, 0, 0);
}

/* Each sample is its trace, on a tiny plot. */
static void draw_key(cairo_t* cr, Rect room)
{
    const Lettering font = {SMALL, GREY, LEFT, false};
    for (int trace = TRACES - 1; trace >= 0; --trace) {
        pen_text(cr, cut_right(&room, ceil(pen_text_width(cr, font, NAMES[trace]))), font,
                 NAMES[trace]);
        const Plot sample = {.area = rect_inset(cut_right(&room, 28), 5, 6), .axis = {0, 2}};
        const float db = trace == TRACE_INPUT ? 2 : 1;
        draw_trace(cr, &sample, (Trace)trace, (const float[]){db, db}, 2);
        cut_right(&room, 6);
    }
}

static void mark_seconds(cairo_t* cr, const Plot* plot)
{
    for (int ago = 0; ago < VIEW_SECONDS; ago += 2) {
        plot_mark(cr, plot, 1 - (double)ago / VIEW_SECONDS,
                  ago > 0 ? text_of("%d s ago", ago).at : "now");
    }
}

static void draw_trail(cairo_t* cr, const Mirror* mirror, Rect card)
{
    const Plot plot =
        plot_begin(cr, card, mirror->page->trail_title, TRAIL_AXES[mirror->page->legend->sketch]);
    pen_text(cr, plot.title, (Lettering){SMALL, DARK_GREY, RIGHT, false},
             "This host shares only the readings");
    mark_seconds(cr, &plot);
    plot_area(cr, &plot, mirror->trail, VIEW_COLUMNS, blended(CARD, GREEN, 0.25));
    plot_curve(cr, &plot, mirror->trail, VIEW_COLUMNS, 1.5, GREEN);
}

static const Trace BACK_TO_FRONT[TRACES] = {TRACE_INPUT, TRACE_REMOVED, TRACE_OUTPUT};

void draw_history(cairo_t* cr, const Panel* panel, Rect card)
{
    const Mirror* mirror = &panel->mirror;
    if (!mirror->viewing) {
        draw_trail(cr, mirror, card);
        return;
    }
    const Plot plot = plot_begin(cr, card, "Over time", HISTORY_AXIS);
    draw_key(cr, plot.title);
    mark_seconds(cr, &plot);
    for (int i = 0; i < TRACES; ++i) {
        draw_trace(cr, &plot, BACK_TO_FRONT[i], mirror->view.history[BACK_TO_FRONT[i]],
                   VIEW_COLUMNS);
    }
}

void draw_spectrum(cairo_t* cr, const Panel* panel, Rect card)
{
    const Plot plot = plot_begin(cr, card, "Over frequency", SPECTRUM_AXIS);
    plot_mark_bands(cr, &plot);
    for (int i = 0; i < TRACES; ++i) {
        draw_trace(cr, &plot, BACK_TO_FRONT[i], panel->mirror.view.spectrum[BACK_TO_FRONT[i]],
                   VIEW_BANDS);
    }
}
