#include "plugin/display.h"

#include "dsp/base/numbers.h"
#include "plugin/picture.h"
#include "plugin/ports.h"

#include <lv2/core/lv2_util.h>
#include <stdlib.h>

/* Figures that change faster cannot be read. */
static const double POST_PERIOD_S = 0.1;

enum {
    MAX_WIDTH = 1024,   /* pixels */
    USEFUL_HEIGHT = 48, /* pixels that even a narrow picture takes, if it may */
};

void display_init(Display* display, Keeper* keeper, const Layout* layout,
                  const LV2_Feature* const* features)
{
    *display = (Display){.keeper = keeper,
                         .layout = *layout,
                         .host = lv2_features_data(features, INLINE_DISPLAY_QUEUE_DRAW)};
}

void display_destroy(Display* display)
{
    free(display->image.data);
}

static bool changed(atomic_int* reading, int value)
{
    return atomic_exchange(reading, value) != value;
}

void display_advance(Display* display, const Report* report, uint32_t frames)
{
    if (display->post_in > frames) {
        display->post_in -= frames;
        return;
    }
    display->post_in = (uint32_t)(POST_PERIOD_S * display->layout.rate);

    const float reduction_db = ports_hold(PORT_REDUCTION, (float)report->reduction_db);
    bool news = display->edition != display->keeper->edition;
    news |= changed(&display->status, (int)report->status);
    news |= changed(&display->reduction_db, (int)lroundf(reduction_db));
    display->edition = display->keeper->edition;
    if (news && display->host) {
        display->host->queue_draw(display->host->handle);
    }
}

static bool resize(InlineImage* image, int width, int height)
{
    if (width != image->width || height != image->height) {
        const int stride = width * (int)sizeof(Colour);
        unsigned char* data = realloc(image->data, (size_t)stride * (size_t)height);
        if (!data) {
            return false;
        }
        *image = (InlineImage){data, width, height, stride};
    }
    return true;
}

const InlineImage* display_render(Display* display, uint32_t max_width, uint32_t max_height)
{
    const uint32_t width = min_u32(max_width, MAX_WIDTH);
    const uint32_t height = min_u32(max_height, max_u32(2 * width / 3, USEFUL_HEIGHT));
    InlineImage* image = &display->image;
    if (width == 0 || height == 0 || !resize(image, (int)width, (int)height)) {
        return NULL;
    }
    const Canvas canvas = {(Colour*)image->data, image->width, image->height};
    picture_draw(&canvas, &display->layout, keeper_hold(display->keeper),
                 (Status)atomic_load(&display->status), atomic_load(&display->reduction_db));
    keeper_release(display->keeper);
    return image;
}
