#include "host-test/plots/plots.h"

#include <err.h>
#include <stdlib.h>

const Colour COLOURS[5] = {
    {0, 0.45, 0.7}, {0.84, 0.37, 0}, {0, 0.62, 0.45}, {0.8, 0.47, 0.65}, {0.3, 0.3, 0.3}};

static void write_page(const char* file, int height, void (*draw)(cairo_t*))
{
    cairo_surface_t* surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, PAGE_WIDTH, height);
    cairo_t* cairo = cairo_create(surface);
    cairo_set_source_rgb(cairo, 1, 1, 1);
    cairo_paint(cairo);
    draw(cairo);
    const cairo_status_t status = cairo_surface_write_to_png(surface, file);
    if (status != CAIRO_STATUS_SUCCESS) {
        errx(EXIT_FAILURE, "cannot write '%s': %s", file, cairo_status_to_string(status));
    }
    cairo_destroy(cairo);
    cairo_surface_destroy(surface);
}

int main(int count, char* arguments[])
{
    if (count != 3) {
        errx(EXIT_FAILURE, "usage: plots LEARNING.png COST.png");
    }
    write_page(arguments[1], LEARNING_HEIGHT, draw_learning);
    write_page(arguments[2], COST_HEIGHT, draw_cost);
    return EXIT_SUCCESS;
}
