/* The window inside jalv, on a JACK server and an X server. */
#include "host-test/tests/bundle/support/jack_rig.h"
#include "host-test/tests/bundle/support/jobs.h"
#include "host-test/tests/bundle/support/programs.h"
#include "host-test/tests/window/support/cells.h"
#include "host-test/tests/window/support/desk.h"

#include <unistd.h>

static const double RATE = 48000;
static const useconds_t REACTION_US = 500000;

static Window await_window(Desk desk, const char* name)
{
    Window window = 0;
    for (int polls = 0; !(window = desk_find(desk, DefaultRootWindow(desk.display), name));
         ++polls) {
        ck_assert_msg(polls < 60, "gave up waiting for %s", name);
        usleep(REACTION_US);
    }
    usleep(2 * REACTION_US);
    return window;
}

static void click(Desk desk, Window window, const char* label)
{
    static Panel twin;
    XWindowAttributes size;
    XGetWindowAttributes(desk.display, window, &size);
    ck_assert(size.width >= USUAL_WIDTH && size.height >= USUAL_HEIGHT);
    panel_init(&twin, "urn:quell:mono", RATE, (PanelHost){0});
    panel_resize(&twin, size.width, size.height);
    desk_point(desk, window, rect_centre(cell_named(&twin, label)->rect));
    desk_click(desk, Button1);
    usleep(REACTION_US);
}

static double removed_live(JackRig rig, const Scene* scene)
{
    jack_rig_play(rig, "quell", scene);
    return removed_db(scene, duration(scene) - 1, duration(scene));
}

START_TEST(a_click_and_a_key_change_what_is_heard)
{
    const JackRig rig = jack_rig_start(RATE);
    const Desk desk = desk_start();
    const Scene scene = job_scene(PLUGIN_MONO, RATE, 3);
    const pid_t jalv = spawn("env NO_AT_BRIDGE=1 jalv.gtk3 --jack-name quell urn:quell:mono");
    const Window window = await_window(desk, "Quell Echo");
    const Rect header = {0, 0, USUAL_WIDTH, 80};
    const uint64_t unconnected = desk_look(desk, window, header);
    click(desk, window, "On");
    ck_assert_double_lt(removed_live(rig, &scene), 0.1);
    usleep(2 * REACTION_US);
    ck_assert_uint_ne(desk_look(desk, window, header), unconnected);
    desk_tap(desk, XK_Return);
    usleep(REACTION_US);
    ck_assert_double_gt(removed_live(rig, &scene), 30);
    stop(jalv);
    desk_stop(desk);
    jack_rig_stop(rig);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, a_click_and_a_key_change_what_is_heard);
    return "the window in jalv";
}
