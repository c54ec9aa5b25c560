/* What the inline display shows: the status, the learned impulse response, and one reading. */
#pragma once

#include "dsp/fir/path.h"
#include "plugin/display/canvas.h"

#define GREY 0xFFA4ACB6
#define DARK_GREY 0xFF7C848E
#define YELLOW 0xFFE8DC6A
#define GREEN 0xFF5CD68A
#define BLUE 0xFF6CB8F4
#define ORANGE 0xFFF4904C
#define VIOLET 0xFFC49CF0

/* Of a status. */
typedef struct {
    const char* words; /* up to 12 letters */
    const char* brief; /* up to 8, for a box as narrow as Carla's */
    Colour colour;
} Look;

/* What a job shows. */
typedef struct {
    const Look* looks;      /* [status] */
    uint32_t status, gauge; /* controls: the second reads decibels */
    double full_bar_db;
} Legend;

/* Covers the whole canvas, whatever its size. */
void picture_draw(const Canvas* canvas, const Legend* legend, const Layout* layout,
                  const Path* path, int status, int gauge_db);
