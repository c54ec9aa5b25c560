#include "plugin/ui/panel.h"

static const double TIP_S = 0.6;

/* The plugin must see a trigger low and then high, and some hosts never lower it. Each half of the
 * pulse outlasts the longest block. */
static const double PULSE_S = 0.2;

static int find_cell(const PanelLayout* layout, Cell wanted)
{
    for (int i = 0; i < layout->cell_count; ++i) {
        if (layout->cells[i].control == wanted.control && layout->cells[i].tab == wanted.tab) {
            return i;
        }
    }
    return NO_CELL;
}

/* Cells come and go with the algorithm, so the focus follows its control. */
static void arrange(Panel* self, double width, double height)
{
    const PanelLayout next = layout_make(&self->mirror, self->tab, width, height);
    if (self->focus != NO_CELL) {
        const int focus = find_cell(&next, self->layout.cells[self->focus]);
        if (focus == NO_CELL) {
            panel_let_go(self);
        }
        self->focus = focus;
    }
    if (self->hover != NO_CELL) {
        self->hover = find_cell(&next, self->layout.cells[self->hover]);
    }
    self->layout = next;
    self->damage |= 1 << PART_CONTROLS | 1 << PART_HEADER;
}

bool panel_init(Panel* self, const char* uri, double rate, PanelHost host)
{
    *self = (Panel){.host = host, .hover = NO_CELL, .focus = NO_CELL, .clicked = NO_CELL};
    return mirror_init(&self->mirror, uri, rate);
}

void panel_resize(Panel* self, double width, double height)
{
    arrange(self, width, height);
    self->damage = ALL_PARTS;
}

void panel_choose_tab(Panel* self, Tab tab)
{
    self->tab = tab;
    panel_resize(self, self->layout.whole.width, self->layout.whole.height);
}

void panel_port_changed(Panel* self, uint32_t control, float value)
{
    const Page* page = self->mirror.page;
    const bool changed = mirror_set(&self->mirror, control, value);
    for (uint32_t i = 0; changed && i < page->control_count; ++i) {
        if (page->controls[i].port == control && page->controls[i].widget != READING) {
            arrange(self, self->layout.whole.width, self->layout.whole.height);
        }
    }
}

static void write_port(Panel* self, uint32_t control, float value)
{
    panel_port_changed(self, control, value);
    self->host.write(self->host.handle, control, self->mirror.values[control]);
}

void panel_set(Panel* self, uint32_t control, double value)
{
    const float held = control_held(&self->mirror.ports.controls[control], (float)value);
    const bool alone = self->doing != DOING_DRAG;
    if (held == self->mirror.values[control]) {
        return;
    }
    if (alone) {
        self->host.touch(self->host.handle, control, true);
    }
    write_port(self, control, held);
    if (alone) {
        self->host.touch(self->host.handle, control, false);
    }
}

void panel_press_reset(Panel* self)
{
    const bool stuck = mirror_is_on(&self->mirror, PORT_RESET);
    self->resets_s = stuck ? 2 * PULSE_S : PULSE_S;
    write_port(self, PORT_RESET, (float)!stuck);
}

static void advance_pulse(Panel* self, double seconds)
{
    const double before = self->resets_s;
    self->resets_s = fmax(before - seconds, before > PULSE_S ? PULSE_S : 0);
    if (before > 0 && (self->resets_s == PULSE_S || self->resets_s == 0)) {
        write_port(self, PORT_RESET, (float)(self->resets_s > 0));
        self->damage |= 1 << PART_CONTROLS;
    }
}

void panel_let_go(Panel* self)
{
    if (self->doing == DOING_DRAG) {
        self->host.touch(self->host.handle, self->layout.cells[self->focus].control->port, false);
    }
    self->damage |= self->doing == DOING_NOTHING ? 0 : ALL_PARTS;
    self->doing = DOING_NOTHING;
}

void panel_advance(Panel* self, double seconds)
{
    const Cell* tip = panel_tip(self);
    self->hover_s += seconds;
    self->click_s += seconds;
    self->damage |= panel_tip(self) == tip ? 0 : ALL_PARTS;
    advance_pulse(self, seconds);
}

void panel_show_readings(Panel* self)
{
    self->damage |= 1 << PART_HEADER;
    for (int i = 0; i < self->layout.cell_count; ++i) {
        const Control* control = self->layout.cells[i].control;
        self->damage |= control && control->widget == READING ? 1 << PART_CONTROLS : 0;
    }
}

const Cell* panel_tip(const Panel* self)
{
    const bool due =
        self->doing == DOING_NOTHING && self->hover != NO_CELL && self->hover_s > TIP_S;
    return due && self->layout.cells[self->hover].control ? &self->layout.cells[self->hover] : NULL;
}
