#include "plugin/display/canvas.h"

#include <string.h>

typedef struct {
    const char* characters;
    const char* rows[GLYPH_HEIGHT];
} Sheet;

/* Only what the display says. */
static const Sheet FONT[] = {
    {"0123456789-",
     {
         " ###    #    ###  ####     #  #####  ###  #####  ###   ###       ",
         "#   #  ##   #   #     #   ##  #     #         # #   # #   #      ",
         "#   #   #       #     #  # #  ####  #        #  #   # #   #      ",
         "#   #   #     ##   ###  #  #      # ####     #   ###   ####  ### ",
         "#   #   #    #        # #####     # #   #   #   #   #     #      ",
         "#   #   #   #         #    #  #   # #   #   #   #   #     #      ",
         " ###   ###  ##### ####     #   ###   ###    #    ###   ###       ",
     }},
    {"ABCDEFGHIL",
     {
         " ###  ####   ###  ####  ##### #####  ###  #   #  ###  #    ",
         "#   # #   # #   # #   # #     #     #   # #   #   #   #    ",
         "#   # #   # #     #   # #     #     #     #   #   #   #    ",
         "##### ####  #     #   # ####  ####  #  ## #####   #   #    ",
         "#   # #   # #     #   # #     #     #   # #   #   #   #    ",
         "#   # #   # #   # #   # #     #     #   # #   #   #   #    ",
         "#   # ####   ###  ####  ##### #      ###  #   #  ###  #####",
     }},
    {"MNOPRSTYZd",
     {
         "#   # #   #  ###  ####  ####   #### ##### #   # #####     #",
         "## ## ##  # #   # #   # #   # #       #   #   #     #     #",
         "# # # ##  # #   # #   # #   # #       #    # #     #   ####",
         "# # # # # # #   # ####  ####   ###    #     #     #   #   #",
         "#   # #  ## #   # #     #  #      #   #     #    #    #   #",
         "#   # #  ## #   # #     #   #     #   #     #   #     #   #",
         "#   # #   #  ###  #     #   # ####    #     #   #####  ####",
     }},
    {"UW",
     {
         "#   # #   #",
         "#   # #   #",
         "#   # #   #",
         "#   # # # #",
         "#   # # # #",
         "#   # ## ##",
         " ###  #   #",
     }},
};

void canvas_fill(const Canvas* canvas, int x, int y, int width, int height, Colour colour)
{
    for (int row = y < 0 ? 0 : y; row < y + height && row < canvas->height; ++row) {
        for (int column = x < 0 ? 0 : x; column < x + width && column < canvas->width; ++column) {
            canvas->pixels[row * canvas->width + column] = colour;
        }
    }
}

static int has_dot(char character, int row, int column)
{
    for (size_t i = 0; i < sizeof FONT / sizeof *FONT; ++i) {
        const char* found = strchr(FONT[i].characters, character);
        if (found) {
            return FONT[i].rows[row][(found - FONT[i].characters) * GLYPH_PITCH + column] == '#';
        }
    }
    return 0;
}

void canvas_write(const Canvas* canvas, int x, int y, int dot, const char* text, Colour colour)
{
    for (; *text; ++text, x += GLYPH_PITCH * dot) {
        for (int row = 0; row < GLYPH_HEIGHT; ++row) {
            for (int column = 0; column < GLYPH_PITCH - 1; ++column) {
                if (has_dot(*text, row, column)) {
                    canvas_fill(canvas, x + column * dot, y + row * dot, dot, dot, colour);
                }
            }
        }
    }
}
