/* The built window on an X server, under real clicks and keys. */
#include "host-test/tests/bundle/support/jobs.h"
#include "host-test/tests/window/support/frame.h"

static const double RATE = 16000;
static const double SETTLE_S = 0.8; /* by when every part has been drawn again */

static Desk desk;
static Instance* instance;
static Frame frame;

/* Fontconfig keeps its configuration for the life of a program, out of the sanitizer's sight. */
const char* __lsan_default_suppressions(void) /* NOLINT(bugprone-reserved-identifier) */
{
    return "leak:libfontconfig\n";
}

static void set_up(void)
{
    desk = desk_start();
    instance = start(variant(MONO, RATE));
    frame_open(&frame, desk, instance, (FrameOptions){0});
}

static void tear_down(void)
{
    frame_close(&frame);
    instance_free(instance);
    desk_stop(desk);
}

static void reopen(FrameOptions options)
{
    frame_close(&frame);
    frame_open(&frame, desk, instance, options);
}

static float value(const char* symbol)
{
    return instance_get(instance, symbol);
}

static uint64_t look_at(Rect area)
{
    return desk_look(desk, frame.window, area);
}

static void drag(const char* label, double up)
{
    const Point from = rect_centre(frame_rect(&frame, label));
    desk_point(desk, frame.window, from);
    desk_button(desk, Button1, true);
    desk_point(desk, frame.window, (Point){from.x, from.y - frame.scale * up / 2});
    desk_point(desk, frame.window, (Point){from.x, from.y - frame.scale * up});
    desk_button(desk, Button1, false);
    frame_idle(&frame, 0);
}

START_TEST(a_drag_is_one_touch_at_any_scale)
{
    reopen((FrameOptions){.scale = (float[]){1, 1.5F, 2}[_i]});
    ck_assert_int_eq(frame.width, lround(frame.scale * USUAL_WIDTH));
    drag("Suppress", 100);
    ck_assert_float_eq(value("suppress"), 30);
    ck_assert_str_eq(frame.record, "[ww]");
    desk_key(desk, XK_Shift_L, true);
    drag("Suppress", -100);
    ck_assert_float_eq(value("suppress"), 27);
}
END_TEST

START_TEST(the_wheel_steps_and_a_double_click_gives_the_default)
{
    frame_point(&frame, "Memory");
    desk_click(desk, Button4);
    frame_idle(&frame, 0);
    ck_assert_float_eq_tol(value("forgetting"), expf(-0.1F / 12), 1e-6F);
    ck_assert_str_eq(frame.record, "[w]");
    desk_click(desk, Button1);
    desk_click(desk, Button1);
    frame_idle(&frame, 0);
    ck_assert_float_eq(value("forgetting"), 0.99F);
}
END_TEST

START_TEST(keys_reach_every_kind_of_control)
{
    frame_click(&frame, "Length");
    frame_type(&frame, "0.25s\n");
    ck_assert_float_eq(value("order"), 0.25 * RATE);
    frame_type(&frame, "\t\t99\n");
    ck_assert_float_eq(value("suppress"), 0);
    desk_tap(desk, XK_BackSpace);
    frame_type(&frame, "\n\t\n");
    ck_assert_float_eq(value("suppress"), 9);
    ck_assert_float_eq(value("nonlinear"), 1);

    frame_click(&frame, "Algorithm tab");
    frame_type(&frame, "\t\t\n");
    desk_tap(desk, XK_Down);
    desk_tap(desk, XK_Down);
    frame_type(&frame, "\n");
    ck_assert_float_eq(value("algorithm"), 2);
    frame_click(&frame, "Taps at 48 kHz");
    ck_assert_float_eq(value("scale"), 1);
}
END_TEST

START_TEST(the_space_bar_goes_to_the_host)
{
    frame_click(&frame, "Learn");
    frame_type(&frame, " \n");
    XSync(desk.display, False);
    XEvent event;
    ck_assert(XCheckTypedWindowEvent(desk.display, frame.parent, KeyPress, &event));
    ck_assert_uint_eq(XLookupKeysym(&event.xkey, 0), XK_space);
    ck_assert(!XCheckTypedWindowEvent(desk.display, frame.parent, KeyPress, &event));
    ck_assert_float_eq(value("adapt"), 1);
}
END_TEST

START_TEST(automation_moves_a_widget_and_is_not_echoed)
{
    const uint64_t before = look_at(frame_rect(&frame, "Suppress"));
    frame_tell(&frame, "suppress", 40);
    frame_idle(&frame, 0);
    ck_assert_uint_ne(look_at(frame_rect(&frame, "Suppress")), before);
    frame_tell(&frame, "suppress", NAN);
    frame_idle(&frame, 0);
    ck_assert_uint_eq(look_at(frame_rect(&frame, "Suppress")), before);
    ck_assert_str_eq(frame.record, "");
}
END_TEST

START_TEST(a_tooltip_comes_and_goes)
{
    const uint64_t before = look_at(frame_part(&frame, PART_SPECTRUM));
    frame_point(&frame, "Length");
    frame_idle(&frame, SETTLE_S);
    ck_assert_uint_ne(look_at(frame_part(&frame, PART_SPECTRUM)), before);
    desk_point(desk, frame.window, (Point){USUAL_WIDTH + 20, 0});
    frame_idle(&frame, 0);
    ck_assert_uint_eq(look_at(frame_part(&frame, PART_SPECTRUM)), before);
}
END_TEST

START_TEST(every_picture_follows_the_audio)
{
    const Scene scene = job_scene(PLUGIN_MONO, RATE, 2);
    uint64_t before[PART_CONTROLS];
    for (int part = 0; part < PART_CONTROLS; ++part) {
        before[part] = look_at(frame_part(&frame, part));
    }
    for (int i = 0; i < 8; ++i) {
        play(instance, &scene, 0.25 * i, 0.25 * (i + 1));
        frame_tell(&frame, "status", value("status"));
        frame_idle(&frame, SETTLE_S / 4);
    }
    for (int part = 0; part < PART_CONTROLS; ++part) {
        ck_assert_uint_ne(look_at(frame_part(&frame, part)), before[part]);
    }
}
END_TEST

START_TEST(it_works_from_the_ports_alone)
{
    reopen((FrameOptions){.bare = true});
    const uint64_t before = look_at(frame_part(&frame, PART_HISTORY));
    frame_tell(&frame, "reduction", 30);
    frame_idle(&frame, SETTLE_S / 2);
    ck_assert_uint_ne(look_at(frame_part(&frame, PART_HISTORY)), before);
    frame_click(&frame, "On");
    ck_assert_float_eq(value("enabled"), 0);
}
END_TEST

START_TEST(the_widgets_follow_the_size)
{
    XResizeWindow(desk.display, frame.window, USUAL_WIDTH + 60, USUAL_HEIGHT + 50);
    panel_resize(&frame.twin, USUAL_WIDTH + 60, USUAL_HEIGHT + 50);
    frame_click(&frame, "On");
    ck_assert_float_eq(value("enabled"), 0);
}
END_TEST

START_TEST(two_windows_live_side_by_side)
{
    static Frame other;
    Instance* hum = make_plugin(PLUGIN_HUM, RATE, NULL);
    frame_open(&other, desk, hum, (FrameOptions){.x = USUAL_WIDTH + 80});
    frame_click(&other, "Learn");
    frame_click(&frame, "On");
    ck_assert(instance_get(hum, "adapt") == 0 && instance_get(hum, "enabled") == 1);
    frame_close(&other);
    instance_free(hum);
    frame_click(&frame, "Hear removed");
    ck_assert(value("adapt") == 1 && value("enabled") == 0 && value("monitor") == 1);
}
END_TEST

START_TEST(a_hundred_openings_leave_the_last_like_the_first)
{
    const uint64_t first = look_at(frame.twin.layout.whole);
    for (int i = 0; i < 100; ++i) {
        reopen((FrameOptions){0});
    }
    ck_assert_uint_eq(look_at(frame.twin.layout.whole), first);
}
END_TEST

START_TEST(it_outlives_its_parent_and_ends_its_touch)
{
    frame_point(&frame, "Length");
    desk_button(desk, Button1, true);
    frame_idle(&frame, 0);
    XDestroyWindow(desk.display, frame.parent);
    XSync(desk.display, False);
    frame.parent = 0;
    frame_idle(&frame, 0.1);
    ck_assert_str_eq(frame.record, "[]");
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, a_drag_is_one_touch_at_any_scale, 0, 3);
    tcase_add_test(tests, the_wheel_steps_and_a_double_click_gives_the_default);
    tcase_add_test(tests, keys_reach_every_kind_of_control);
    tcase_add_test(tests, the_space_bar_goes_to_the_host);
    tcase_add_test(tests, automation_moves_a_widget_and_is_not_echoed);
    tcase_add_test(tests, a_tooltip_comes_and_goes);
    tcase_add_test(tests, every_picture_follows_the_audio);
    tcase_add_test(tests, it_works_from_the_ports_alone);
    tcase_add_test(tests, the_widgets_follow_the_size);
    tcase_add_test(tests, two_windows_live_side_by_side);
    tcase_add_test(tests, a_hundred_openings_leave_the_last_like_the_first);
    tcase_add_test(tests, it_outlives_its_parent_and_ends_its_touch);
    return "window";
}
