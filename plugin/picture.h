/* What the inline display shows: the status, the learned impulse response and the reduction. */
#pragma once

#include "dsp/base/settings.h"
#include "dsp/fir/path.h"
#include "plugin/canvas.h"

/* Covers the whole canvas, whatever its size. */
void picture_draw(const Canvas* canvas, const Layout* layout, const Path* path, Status status,
                  int reduction_db);
