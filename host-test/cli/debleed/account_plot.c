/* Two tables of who leaks into whom, before and after, and each microphone's level under them. */
#include "dsp/base/numbers.h"
#include "host-test/cli/debleed/account.h"
#include "host-test/cli/report/figure.h"

/* Pixels. */
enum {
    TABLE_TOP = 130,
    LABELS = 28, /* left of a table */
    WIDEST_CELL = 90,
    CELL_HEIGHT = 28,
    UNDER_TABLES = 56,
    STRIP = 192,
    STRIP_HEIGHT = 116,
};

static const double FAINTEST_DB = -60; /* is drawn as pale as no leak */
static const Colour PALE = {0.96, 0.96, 0.97};
static const Colour STRONG = {0.93, 0.42, 0.13};

static void draw_cell(cairo_t* cairo, Point corner, double width, const LeakFindings* leak,
                      bool after)
{
    const double decibels = after ? leak->after_db : leak->before_db;
    const double share = leak->heard ? clamp(1 - decibels / FAINTEST_DB, 0, 1) : 0;
    cairo_set_source_rgb(cairo, PALE.red + share * (STRONG.red - PALE.red),
                         PALE.green + share * (STRONG.green - PALE.green),
                         PALE.blue + share * (STRONG.blue - PALE.blue));
    cairo_rectangle(cairo, corner.x + 1, corner.y + 1, width - 2, CELL_HEIGHT - 2);
    cairo_fill(cairo);
    char figure[24];
    snprintf(figure, sizeof figure, "%ld", lround(decibels));
    draw_text(cairo, (Lettering){12, .anchor = 0.5}, (Point){corner.x + width / 2, corner.y + 18},
              leak->heard   ? figure
              : leak->twins ? "="
                            : "");
}

static void draw_table(cairo_t* cairo, const Account* self, double left, bool after)
{
    const double width = floor(fmin(WIDEST_CELL, (double)(HALF - LABELS) / self->count));
    const Lettering label = {12, .anchor = 0.5};
    draw_text(cairo, (Lettering){14, .bold = true}, (Point){left, TABLE_TOP - 32},
              after ? "After" : "Before");
    for (uint32_t into = 0; into < self->count; ++into) {
        const double top = TABLE_TOP + into * CELL_HEIGHT;
        char number[16];
        snprintf(number, sizeof number, "%u", into + 1);
        draw_text(cairo, label, (Point){left + LABELS / 3.0, top + 18}, number);
        draw_text(cairo, label, (Point){left + LABELS + (into + 0.5) * width, TABLE_TOP - 8},
                  number);
        for (uint32_t from = 0; from < self->count; ++from) {
            if (from != into) {
                draw_cell(cairo, (Point){left + LABELS + from * width, top}, width,
                          &self->findings.leaks[into][from], after);
            }
        }
    }
}

bool account_plot(const Account* self, Output* output, Error* error)
{
    const int strips_top = TABLE_TOP + (int)self->count * CELL_HEIGHT + UNDER_TABLES;
    Figure figure = figure_blank(
        "Who leaks into whom",
        "Each row is a microphone, and each column a voice, in dB against that voice in its own "
        "microphone. What is left includes the room's noise.",
        strips_top + (int)self->count * STRIP - 20);
    draw_table(figure.cairo, self, LEFT, false);
    draw_table(figure.cairo, self, LEFT + FULL - HALF, true);
    for (uint32_t m = 0; m < self->count; ++m) {
        char title[128];
        snprintf(title, sizeof title, "%u  %.90s", m + 1, account_name(self, m).bytes);
        figure_draw_levels(&figure, account_levels(self, m), title, strips_top + (int)m * STRIP,
                           STRIP_HEIGHT);
    }
    return figure_write(&figure, output, error);
}
