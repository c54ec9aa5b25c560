/* Where everything lies in a window of a given size. */
#pragma once

#include "plugin/ui/pages/page.h"
#include "plugin/ui/rect.h"

enum {
    USUAL_WIDTH = 820, /* points */
    USUAL_HEIGHT = 590,
    LEAST_WIDTH = 720,
    LEAST_HEIGHT = 500,
    MAX_CELLS = 20,
    NO_CELL = -1,
};

/* Those that are drawn again apart. */
typedef enum {
    PART_HEADER,
    PART_HISTORY,
    PART_SPECTRUM,
    PART_SKETCH,
    PART_CONTROLS,
    PARTS
} Part;

/* A control, or a tab if that is NULL. */
typedef struct {
    const Control* control;
    Tab tab;
    Rect rect;
} Cell;

typedef struct {
    Rect whole;
    Rect parts[PARTS];
    Cell cells[MAX_CELLS]; /* [cell_count], in the order of the keyboard's focus */
    int cell_count;
} PanelLayout;

PanelLayout layout_make(const Mirror* mirror, Tab tab, double width, double height);

/* The index, or NO_CELL. */
int layout_cell_at(const PanelLayout* self, Point point);

/* Of a knob or a menu: where its value is written. */
Rect cell_field(const Cell* cell);

/* Of a menu that is open, which stands on its field. */
int menu_size(const Cell* cell, const Mirror* mirror);
Rect menu_item(const Cell* cell, const Mirror* mirror, int item);
