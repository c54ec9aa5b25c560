#include "plugin/display/display.h"

#include "dsp/base/numbers.h"

#include <lv2/core/lv2_util.h>
#include <stdlib.h>

/* Figures that change faster cannot be read. */
static const double POST_PERIOD_S = 0.1;

enum {
    MAX_WIDTH = 1024,   /* pixels */
    USEFUL_HEIGHT = 48, /* pixels that even a narrow picture takes, if it may */
};

void display_init(Display* display, Snapshot* snapshot, const LV2_Feature* const* features)
{
    *display = (Display){snapshot, .host = lv2_features_data(features, INLINE_DISPLAY_QUEUE_DRAW)};
}

void display_destroy(Display* display)
{
    free(display->image.data);
}

static bool changed(atomic_int* reading, int value)
{
    return atomic_exchange(reading, value) != value;
}

static void post(Display* display, const Legend* legend, const Ports* ports)
{
    bool news = display->edition != display->snapshot->edition;
    news |= changed(&display->status, (int)ports->readings[legend->status]);
    news |= changed(&display->gauge_db, (int)lroundf(ports->readings[legend->gauge]));
    display->edition = display->snapshot->edition;
    if (news && display->host) {
        display->host->queue_draw(display->host->handle);
    }
}

void display_advance(Display* display, const Ports* ports, uint32_t frames)
{
    const Snapshot* snapshot = display->snapshot;
    if (display->post_in > frames) {
        display->post_in -= frames;
    } else if (snapshot->job->legend) {
        display->post_in = (uint32_t)(POST_PERIOD_S * snapshot->layout.rate);
        post(display, snapshot->job->legend, ports);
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
    Snapshot* snapshot = display->snapshot;
    picture_draw(&canvas, snapshot->job->legend, &snapshot->layout, &snapshot_hold(snapshot)->path,
                 atomic_load(&display->status), atomic_load(&display->gauge_db));
    snapshot_release(snapshot);
    return image;
}
