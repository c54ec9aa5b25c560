#include "plugin/ui/input.h"

#include <string.h>

enum {
    MOST_TYPED = 11 /* letters that a field holds */
};

static const Control* focused(const Panel* panel)
{
    return panel->layout.cells[panel->focus].control;
}

static void begin_typing(Panel* panel)
{
    panel->doing = DOING_TYPING;
    panel->typed = (Text){0};
    panel->refused = false;
}

void input_activate(Panel* panel)
{
    const Control* control = focused(panel);
    if (!control) {
        panel_choose_tab(panel, panel->layout.cells[panel->focus].tab);
    } else if (control->widget == KNOB) {
        begin_typing(panel);
    } else if (control->widget == SWITCH) {
        panel_set(panel, control->port, !mirror_is_on(&panel->mirror, control->port));
    } else if (control->widget == BUTTON) {
        panel_press_reset(panel);
    } else if (control->widget == MENU) {
        panel->doing = DOING_MENU;
        panel->item = (int)lround(mirror_value(&panel->mirror, control->port));
    }
}

void input_enter_typed(Panel* panel)
{
    const Control* control = focused(panel);
    const double value = control_parse(control, &panel->mirror, panel->typed.at);
    panel->refused = isnan(value) && panel->typed.at[0] != '\0';
    if (!panel->refused) {
        panel_let_go(panel);
    }
    if (!isnan(value)) {
        panel_set(panel, control->port, value);
    }
}

static void move_focus(Panel* panel, int way)
{
    const int count = panel->layout.cell_count;
    panel->focus = panel->focus == NO_CELL && way < 0 ? 0 : panel->focus;
    do {
        panel->focus = (panel->focus + way + count) % count;
    } while (focused(panel) && focused(panel)->widget == READING);
}

static void key_in_field(Panel* panel, int key)
{
    const size_t length = strlen(panel->typed.at);
    if (key == KEY_ENTER || key == KEY_NEXT || key == KEY_PREVIOUS) {
        input_enter_typed(panel);
    } else if (key == KEY_ERASE && length > 0) {
        panel->typed.at[length - 1] = '\0';
    } else if (key >= ' ' && key <= '~' && length < MOST_TYPED) {
        panel->typed.at[length] = (char)key;
    }
}

static void key_in_menu(Panel* panel, int key)
{
    const int last = menu_size(&panel->layout.cells[panel->focus], &panel->mirror) - 1;
    panel->item = (int)clamp(panel->item + (key == KEY_DOWN) - (key == KEY_UP), 0, last);
    if (key == KEY_ENTER) {
        panel_let_go(panel);
        panel_set(panel, focused(panel)->port, panel->item);
    }
}

/* The space bar is left to the host's transport. */
static bool key_on_control(Panel* panel, const Control* control, int key, bool fine)
{
    const int up = (key == KEY_UP) - (key == KEY_DOWN);
    const int notches =
        (key == KEY_RIGHT) - (key == KEY_LEFT) + (control->widget == MENU ? -up : up);
    if (control->widget == READING || control->widget == BUTTON) {
        return false;
    }
    if (notches != 0) {
        panel_set(panel, control->port, control_stepped(control, &panel->mirror, notches, fine));
    } else if (key == KEY_ERASE) {
        panel_set(panel, control->port, (double)NAN);
    } else if (control->widget == KNOB && key > 0 && key < KEY_NEXT &&
               strchr("0123456789.,-+", key)) {
        begin_typing(panel);
        key_in_field(panel, key);
    } else {
        return false;
    }
    return true;
}

static bool key_at_rest(Panel* panel, int key, bool fine)
{
    if (key == KEY_NEXT || key == KEY_PREVIOUS) {
        move_focus(panel, key == KEY_NEXT ? 1 : -1);
        return true;
    }
    if (panel->focus == NO_CELL) {
        return false;
    }
    if (key == KEY_ENTER) {
        input_activate(panel);
        return true;
    }
    return focused(panel) && key_on_control(panel, focused(panel), key, fine);
}

bool input_key(Panel* panel, int key, bool fine)
{
    if (panel->doing == DOING_NOTHING) {
        if (!key_at_rest(panel, key, fine)) {
            return false;
        }
    } else if (key == KEY_ESCAPE) {
        panel_let_go(panel);
    } else if (panel->doing == DOING_TYPING) {
        key_in_field(panel, key);
    } else if (panel->doing == DOING_MENU) {
        key_in_menu(panel, key);
    }
    panel->keyboard = true;
    panel->damage = ALL_PARTS;
    return true;
}
