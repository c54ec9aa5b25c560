#include "plugin/display/display.h"

#include "plugin/display/picture.h"

#include <lv2/core/lv2_util.h>
#include <stdlib.h>

/* Figures that change faster cannot be read. */
static const double POST_PERIOD_S = 0.1;

enum {
    MAX_WIDTH = 1024,   /* pixels */
    USEFUL_HEIGHT = 48, /* pixels that even a narrow picture takes, if it may */
};

void display_init(Display* display, Snapshot* snapshot, const Variant* variant,
                  const LV2_Feature* const* features)
{
    *display = (Display){.host = lv2_features_data(features, INLINE_DISPLAY_QUEUE_DRAW)};
    scope_init(&display->scope, snapshot, variant);
}

void display_destroy(Display* display)
{
    scope_destroy(&display->scope);
    free(display->image.data);
}

void display_begin(Display* display, const Ports* ports, uint32_t frames)
{
    display->tapping = tap_take_inputs(&display->scope.tap, ports, frames);
}

/* Returns whether it has changed enough to show. */
static bool post_control(Scope* scope, uint32_t control, double value)
{
    return lroundf(atomic_exchange(&scope->controls[control], (float)value)) != lround(value);
}

static bool post_controls(Scope* scope, const Ports* ports)
{
    const Legend* legend = scope->legend;
    const uint32_t setting = legend->setting;
    post_control(scope, legend->latency, (double)ports->readings[legend->latency]);
    post_control(scope, legend->monitor, ports_number(ports, legend->monitor));
    post_control(scope, setting,
                 legend->sketch == SKETCH_HUM ? (double)ports->readings[setting]
                                              : ports_number(ports, setting));
    const bool news = post_control(scope, legend->status, (double)ports->readings[legend->status]);
    return (legend->gauge != NO_CONTROL &&
            post_control(scope, legend->gauge, (double)ports->readings[legend->gauge])) ||
           news;
}

static void announce(Display* display)
{
    const uint32_t edition = display->scope.snapshot->edition;
    const bool lively = atomic_exchange(&display->lively, false);
    if (display->host && (display->news || lively || display->edition != edition)) {
        display->host->queue_draw(display->host->handle);
    }
    display->edition = edition;
    display->news = false;
}

void display_advance(Display* display, const Ports* ports, uint32_t frames)
{
    const bool due = display->post_in <= frames;
    if (due || display->tapping) {
        display->news |= post_controls(&display->scope, ports);
    }
    if (display->tapping) {
        tap_take_outputs(&display->scope.tap, ports, frames);
    }
    if (due) {
        announce(display);
    }
    display->post_in = due ? (uint32_t)(POST_PERIOD_S * display->scope.snapshot->layout.rate)
                           : display->post_in - frames;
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
    View view;
    if (width == 0 || height == 0 || !resize(image, (int)width, (int)height) ||
        !scope_look(&display->scope, true, &view)) {
        return NULL;
    }
    float controls[MAX_CONTROL_PORTS];
    for (int i = 0; i < MAX_CONTROL_PORTS; ++i) {
        controls[i] = atomic_load(&display->scope.controls[i]);
    }
    const Legend* legend = display->scope.legend;
    const int status = (int)controls[legend->status];
    picture_draw(&(Canvas){(Colour*)image->data, image->width, image->height}, legend, &view.sketch,
                 status, (double)legend_gauge_db(legend, controls, &view));
    atomic_store(&display->lively, legend->looks[status].removing);
    return image;
}
