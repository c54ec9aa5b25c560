/* Draws a panel, in points. Each part has a file here. */
#pragma once

#include "plugin/ui/draw/pen.h"
#include "plugin/ui/panel.h"

static const double CARD_RADIUS = 8;

/* All that lies in `area`, and nothing outside it. */
void draw_panel(cairo_t* cr, const Panel* panel, Rect area);

/* What changes in a part while the window keeps its size. */
Rect draw_live_area(const Panel* panel, Part part);

void draw_header(cairo_t* cr, const Panel* panel, Rect card);
void draw_history(cairo_t* cr, const Panel* panel, Rect card);
void draw_spectrum(cairo_t* cr, const Panel* panel, Rect card);
void draw_sketch(cairo_t* cr, const Panel* panel, Rect card);
void draw_controls(cairo_t* cr, const Panel* panel, Rect card);

/* An open menu, or a tooltip. */
void draw_overlay(cairo_t* cr, const Panel* panel);
