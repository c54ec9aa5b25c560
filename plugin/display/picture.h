/* What the inline display shows: the window's status, sketch and gauge, in small. */
#pragma once

#include "plugin/display/canvas.h"
#include "plugin/display/legend.h"

/* Covers the whole canvas, whatever its size. `gauge_db` may be NaN. */
void picture_draw(const Canvas* canvas, const Legend* legend, const Sketch* sketch, int status,
                  double gauge_db);
