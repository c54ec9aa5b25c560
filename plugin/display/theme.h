/* The colours of the window and of the inline display. */
#pragma once

#include <stdint.h>

typedef uint32_t Colour; /* 0xAARRGGBB */

/* Grounds, from the back to the front */
#define BACKGROUND 0xFF0F1216
#define CARD 0xFF181C22
#define RAISED 0xFF272D36
#define GRID 0xFF2A313A
#define OUTLINE 0xFF697482

/* Inks. Each has a contrast of 4.5 on every ground. */
#define WHITE 0xFFF0F3F6
#define GREY 0xFFB0B9C4
#define DARK_GREY 0xFF8F9AA7
#define GREEN 0xFF4FDCA8
#define YELLOW 0xFFEED46A
#define ORANGE 0xFFF7A05C
#define BLUE 0xFF72BCF8
#define VIOLET 0xFFC6A4F4

/* `part` of the way from one colour to the other. */
static inline Colour blended(Colour from, Colour to, double part)
{
    Colour mix = 0xFF000000U;
    for (int shift = 0; shift < 24; shift += 8) {
        mix |= (Colour)((from >> shift & 0xFF) * (1 - part) + (to >> shift & 0xFF) * part) << shift;
    }
    return mix;
}
