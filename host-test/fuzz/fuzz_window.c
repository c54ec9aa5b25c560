/* Clicks, keys and automation in a window, three bytes to an event. What it writes is in range, and
 * each touch ends. */
#include "host-test/fuzz/fuzz.h"

#include "plugin/ui/input.h"

static Panel panel;
static int touches;

static void take_write(void* handle, uint32_t control, float value)
{
    (void)handle;
    REQUIRE(control < panel.mirror.ports.control_count);
    const ControlInfo* info = &panel.mirror.ports.controls[control];
    REQUIRE(value >= info->minimum && value <= info->maximum);
}

static void take_touch(void* handle, uint32_t control, bool held)
{
    (void)handle, (void)control;
    touches += held ? 1 : -1;
    REQUIRE(touches == 0 || touches == 1);
}

static void take_event(uint8_t kind, uint8_t a, uint8_t b)
{
    const Point point = {USUAL_WIDTH * a / 255.0, USUAL_HEIGHT - 1.5 * b};
    const bool fine = kind & 8;
    switch (kind % 8) {
    case 0:
        input_press(&panel, point);
        break;
    case 1:
        input_move(&panel, point, fine);
        break;
    case 2:
        input_release(&panel);
        break;
    case 3:
        input_scroll(&panel, point, kind & 16 ? 1 : -1, fine);
        break;
    case 4:
        input_key(&panel, a, fine);
        break;
    case 5:
        input_key(&panel, KEY_NEXT + a % (KEY_ERASE - KEY_NEXT + 1), fine);
        break;
    case 6:
        panel_port_changed(&panel, a % panel.mirror.ports.control_count, (float)b - 2);
        break;
    default:
        panel_advance(&panel, a / 100.0);
        mirror_advance(&panel.mirror, a / 100.0);
        REQUIRE(panel.mirror.page->words(&panel.mirror).lead);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    const char* uri = fuzz_instance(size > 0 ? data[0] % PLUGIN_COUNT : 0)->plugin->uri;
    REQUIRE(panel_init(&panel, uri, 44100, (PanelHost){NULL, take_write, take_touch}));
    panel_resize(&panel, USUAL_WIDTH, USUAL_HEIGHT);
    for (size_t at = 1; at + 3 <= size; at += 3) {
        take_event(data[at], data[at + 1], data[at + 2]);
    }
    panel_let_go(&panel);
    REQUIRE(touches == 0);
    return 0;
}
