#include "plugin/ui/input.h"

static const double DOUBLE_CLICK_S = 0.4;
static const double TRAVEL = 200; /* points of a drag from one end of a knob to the other */
static const double FINE_TRAVEL = 2000;

static int item_at(const Panel* panel, Point point)
{
    const Cell* cell = &panel->layout.cells[panel->focus];
    for (int item = 0; item < menu_size(cell, &panel->mirror); ++item) {
        if (rect_holds(menu_item(cell, &panel->mirror, item), point)) {
            return item;
        }
    }
    return -1;
}

static void press_knob(Panel* panel, const Cell* cell, Point point, bool again)
{
    const Control* control = cell->control;
    if (again) {
        panel_set(panel, control->port, (double)NAN);
    } else if (rect_holds(cell_field(cell), point)) {
        input_activate(panel);
    } else {
        panel->doing = DOING_DRAG;
        panel->pointer = point;
        panel->position =
            control_position(control, &panel->mirror, mirror_value(&panel->mirror, control->port));
        panel->host.touch(panel->host.handle, control->port, true);
    }
}

static void press_in_menu(Panel* panel, Point point)
{
    const int item = item_at(panel, point);
    panel_let_go(panel);
    if (item >= 0) {
        panel_set(panel, panel->layout.cells[panel->focus].control->port, item);
    }
}

void input_press(Panel* panel, Point point)
{
    panel->keyboard = false;
    panel->damage = ALL_PARTS;
    if (panel->doing == DOING_MENU) {
        press_in_menu(panel, point);
        return;
    }
    if (panel->doing == DOING_TYPING) {
        input_enter_typed(panel);
    }
    panel_let_go(panel);
    const int index = layout_cell_at(&panel->layout, point);
    const bool again = index == panel->clicked && panel->click_s < DOUBLE_CLICK_S;
    panel->clicked = again ? NO_CELL : index;
    panel->click_s = panel->hover_s = 0;
    panel->focus = index;
    if (index == NO_CELL) {
        return;
    }
    const Cell* cell = &panel->layout.cells[index];
    if (cell->control && cell->control->widget == KNOB) {
        press_knob(panel, cell, point, again);
    } else {
        input_activate(panel);
    }
}

/* Upward or to the right. */
static void drag(Panel* panel, Point point, bool fine)
{
    const Control* control = panel->layout.cells[panel->focus].control;
    const double way = (point.x - panel->pointer.x) - (point.y - panel->pointer.y);
    if (way != 0) {
        panel->pointer = point;
        panel->clicked = NO_CELL;
        panel->position = clamp(panel->position + way / (fine ? FINE_TRAVEL : TRAVEL), 0, 1);
        panel_set(panel, control->port,
                  control_value_at(control, &panel->mirror, panel->position, fine));
    }
}

void input_move(Panel* panel, Point point, bool fine)
{
    const int hover = layout_cell_at(&panel->layout, point);
    if (panel->doing == DOING_DRAG) {
        drag(panel, point, fine);
    } else if (panel->doing == DOING_MENU) {
        const int item = item_at(panel, point);
        panel->damage |= item >= 0 && item != panel->item ? ALL_PARTS : 0;
        panel->item = item >= 0 ? item : panel->item;
    } else if (hover != panel->hover) {
        panel->damage |= panel_tip(panel) ? ALL_PARTS : 1 << PART_CONTROLS;
        panel->hover = hover;
        panel->hover_s = 0;
    }
}

void input_release(Panel* panel)
{
    if (panel->doing == DOING_DRAG) {
        panel_let_go(panel);
        panel->hover_s = 0;
    }
}

void input_scroll(Panel* panel, Point point, int notches, bool fine)
{
    const int index = layout_cell_at(&panel->layout, point);
    const Control* control = index == NO_CELL ? NULL : panel->layout.cells[index].control;
    if (control && panel->doing == DOING_NOTHING &&
        (control->widget == KNOB || control->widget == MENU)) {
        const int way = control->widget == MENU ? -notches : notches;
        panel_set(panel, control->port, control_stepped(control, &panel->mirror, way, fine));
    }
}
