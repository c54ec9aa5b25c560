#include "host-test/tests/window/support/cells.h"

#include <check.h>
#include <string.h>

const Cell* find_named(const Panel* panel, const char* label)
{
    static const char* const TABS[TAB_COUNT] = {"Main tab", "Algorithm tab", "Timing tab"};
    for (int i = 0; i < panel->layout.cell_count; ++i) {
        const Cell* cell = &panel->layout.cells[i];
        if (strcmp(label, cell->control ? cell->control->label : TABS[cell->tab]) == 0) {
            return cell;
        }
    }
    return NULL;
}

const Cell* cell_named(const Panel* panel, const char* label)
{
    const Cell* cell = find_named(panel, label);
    ck_assert_msg(cell, "%s is not shown", label);
    return cell;
}
