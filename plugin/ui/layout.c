#include "plugin/ui/layout.h"

#include <string.h>

/* Points */
static const double GAP = 8;
static const double HEADER = 76;
static const double BAR = 28; /* of the tabs and the common switches */
static const double ROW = 96; /* of the knobs */
static const double PADDING = 10;
static const double TAB_WIDTH = 86;
static const double FIELD = 20;
static const double ITEM = 22;

static const double SKETCH_SHARE = 0.42; /* of the width */

static const double WIDTHS[] = {[KNOB] = 104, [SWITCH] = 168, [MENU] = 176, [READING] = 104};

static const double NARROW = 56; /* of a reading, among many */

static bool is_shown(const Control* control, const Mirror* mirror, Tab tab)
{
    return control->tab == tab && control->port < mirror->ports.control_count &&
           (!control->used || control->used(mirror));
}

static void add(PanelLayout* self, const Control* control, Tab tab, Rect rect)
{
    self->cells[self->cell_count++] = (Cell){control, tab, rect};
}

static void add_tabs(PanelLayout* self, const Page* page, Rect bar)
{
    Tab last = TAB_MAIN;
    for (uint32_t i = 0; i < page->control_count; ++i) {
        const Tab tab = page->controls[i].tab;
        last = tab > last && tab != TAB_ALWAYS ? tab : last;
    }
    for (Tab tab = TAB_MAIN; last != TAB_MAIN && tab <= last; ++tab) {
        add(self, NULL, tab, cut_left(&bar, TAB_WIDTH));
    }
}

/* A switch that follows another goes under it. */
static void add_row(PanelLayout* self, const Mirror* mirror, Tab tab, Rect row)
{
    const int first = self->cell_count;
    double x = 0;
    for (uint32_t i = 0; i < mirror->page->control_count; ++i) {
        const Control* control = &mirror->page->controls[i];
        if (!is_shown(control, mirror, tab)) {
            continue;
        }
        Rect rect = {x, row.y, WIDTHS[control->widget], row.height};
        rect.width = control->widget == READING && mirror->ports.channels > 4 ? NARROW : rect.width;
        rect = control->widget == SWITCH ? rect_inset(rect, 0, (ROW - BAR) / 2) : rect;
        Cell* before = self->cell_count > first ? &self->cells[self->cell_count - 1] : NULL;
        if (control->widget == SWITCH && before && before->control->widget == SWITCH) {
            rect = before->rect;
            before->rect.y -= (BAR + GAP) / 2;
            rect.y += (BAR + GAP) / 2;
        }
        add(self, control, tab, rect);
        x = rect_right(rect);
    }
    const double squeeze = fmin(1, row.width / x);
    for (int i = first; i < self->cell_count; ++i) {
        Rect* rect = &self->cells[i].rect;
        rect->x = round(row.x + (row.width - squeeze * x) / 2 + squeeze * rect->x);
        rect->width = floor(squeeze * rect->width);
    }
}

static double bar_width(const Control* control)
{
    return (control->widget == SWITCH ? 50 : 28) + 7.5 * (double)strlen(control->label);
}

static void add_switches(PanelLayout* self, const Mirror* mirror, Rect bar)
{
    const Page* page = mirror->page;
    double width = 0;
    for (uint32_t i = 0; i < page->control_count; ++i) {
        width += page->controls[i].tab == TAB_ALWAYS ? bar_width(&page->controls[i]) + GAP : 0;
    }
    bar = cut_right(&bar, round(width));
    for (uint32_t i = 0; i < page->control_count; ++i) {
        if (page->controls[i].tab == TAB_ALWAYS) {
            cut_left(&bar, GAP);
            add(self, &page->controls[i], TAB_ALWAYS,
                cut_left(&bar, floor(bar_width(&page->controls[i]))));
        }
    }
}

/* With no view, the history has all the room. */
static void place_pictures(PanelLayout* self, bool viewing, Rect room)
{
    if (viewing) {
        self->parts[PART_SKETCH] = cut_right(&room, round(SKETCH_SHARE * room.width));
        cut_right(&room, GAP);
        self->parts[PART_SPECTRUM] = cut_bottom(&room, round((room.height - GAP) / 2));
        cut_bottom(&room, GAP);
    }
    self->parts[PART_HISTORY] = room;
}

PanelLayout layout_make(const Mirror* mirror, Tab tab, double width, double height)
{
    PanelLayout self = {.whole = {0, 0, fmax(width, LEAST_WIDTH), fmax(height, LEAST_HEIGHT)}};
    Rect room = rect_inset(self.whole, GAP, GAP);
    self.parts[PART_HEADER] = cut_top(&room, HEADER);
    cut_top(&room, GAP);
    self.parts[PART_CONTROLS] = cut_bottom(&room, BAR + ROW + 3 * PADDING);
    cut_bottom(&room, GAP);
    place_pictures(&self, mirror->viewing, room);

    Rect strip = rect_inset(self.parts[PART_CONTROLS], PADDING, PADDING);
    const Rect bar = cut_top(&strip, BAR);
    add_tabs(&self, mirror->page, bar);
    add_row(&self, mirror, tab, cut_bottom(&strip, ROW));
    add_switches(&self, mirror, bar);
    return self;
}

int layout_cell_at(const PanelLayout* self, Point point)
{
    for (int i = 0; i < self->cell_count; ++i) {
        if (rect_holds(self->cells[i].rect, point)) {
            return i;
        }
    }
    return NO_CELL;
}

Rect cell_field(const Cell* cell)
{
    Rect rect = cell->rect;
    if (cell->control->widget == MENU) {
        return rect_inset(rect, GAP, (ROW - BAR) / 2);
    }
    return rect_inset(cut_bottom(&rect, FIELD), GAP / 2, 0);
}

int menu_size(const Cell* cell, const Mirror* mirror)
{
    return (int)mirror->ports.controls[cell->control->port].maximum + 1;
}

Rect menu_item(const Cell* cell, const Mirror* mirror, int item)
{
    const Rect field = cell_field(cell);
    return (Rect){field.x, field.y - GAP - (menu_size(cell, mirror) - item) * ITEM, WIDTHS[MENU],
                  ITEM};
}
