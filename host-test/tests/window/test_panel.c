/* What the window says and does, with no X server. */
#include "host-test/tests/bundle/support/rig.h"
#include "host-test/tests/window/support/cells.h"
#include "plugin/jobs/echo.h"
#include "plugin/ui/input.h"

#include <string.h>

static Panel panel;
static char resets[8]; /* the values that were written to the trigger */

static void take_write(void* handle, uint32_t control, float value)
{
    (void)handle;
    if (control == PORT_RESET) {
        resets[strlen(resets)] = (char)('0' + (int)value);
    }
}

static void take_touch(void* handle, uint32_t control, bool held)
{
    (void)handle, (void)control, (void)held;
}

static void open_at(PluginId plugin, double rate)
{
    ck_assert(
        panel_init(&panel, plugin_of(plugin)->uri, rate, (PanelHost){0, take_write, take_touch}));
    panel.mirror.viewing = true;
    panel_resize(&panel, LEAST_WIDTH, LEAST_HEIGHT);
}

static const Control* control_of(const char* symbol)
{
    const Page* page = panel.mirror.page;
    for (uint32_t i = 0; i < page->control_count; ++i) {
        const uint32_t port = page->controls[i].port;
        if (port < panel.mirror.ports.control_count &&
            strcmp(panel.mirror.ports.controls[port].symbol, symbol) == 0) {
            return &page->controls[i];
        }
    }
    return NULL;
}

START_TEST(every_control_has_a_widget_that_agrees_with_the_turtle)
{
    const Plugin* plugin = plugin_of(_i);
    open_at(_i, 48000);
    for (const ControlPort* port = plugin->controls;
         port < plugin->controls + plugin->control_count; ++port) {
        const Control* control = control_of(port->symbol);
        ck_assert_msg(control || port->output, "%s has no widget", port->symbol);
        if (control) {
            ck_assert_uint_eq(port_index(&panel.mirror.ports, control->port), port->port);
            ck_assert_int_eq(control->widget == READING, port->output);
            ck_assert_uint_lt(strlen(control->tip), TEXT_SIZE);
        }
        for (uint32_t i = 0; control && control->widget == MENU && i < port->point_count; ++i) {
            ck_assert_str_eq(control->choices[i], port->points[i].label);
        }
    }
}
END_TEST

static void assert_tidy(void)
{
    const PanelLayout* layout = &panel.layout;
    for (int i = 0; i < layout->cell_count; ++i) {
        const Rect rect = layout->cells[i].rect;
        ck_assert(rect_holds(layout->parts[PART_CONTROLS], rect_point(rect, 0, 1)));
        ck_assert(rect_holds(layout->parts[PART_CONTROLS], rect_point(rect, 1, 0)));
        for (int j = 0; j < i; ++j) {
            ck_assert(!rect_meets(rect, layout->cells[j].rect));
        }
    }
}

START_TEST(the_widgets_fit_the_smallest_window)
{
    open_at(_i, 48000);
    assert_tidy();
    for (int i = 0; _i < VARIANTS && i < TAB_COUNT * ALGORITHM_COUNT; ++i) {
        const int algorithm = i / TAB_COUNT;
        panel_port_changed(&panel, ECHO_PORT_ALIGN, 0);
        panel_port_changed(&panel, ECHO_PORT_ALGORITHM, (float)algorithm);
        panel_choose_tab(&panel, (Tab)(i % TAB_COUNT));
        assert_tidy();
    }
}
END_TEST

/* A control is shown exactly if it changes what the plugin gives. */
START_TEST(an_algorithm_shows_the_controls_that_it_uses)
{
    static const struct {
        const char *label, *symbol;
        float value;
    } CHANGES[] = {{"Forgetting", "forgetting", 0.1F},
                   {"Step size", "step", 0.1F},
                   {"Regularization", "regularization", 10}};
    open_at(PLUGIN_MONO, 8000);
    panel_choose_tab(&panel, TAB_ALGORITHM);
    panel_port_changed(&panel, ECHO_PORT_ALGORITHM, (float)_i);
    const Scene scene = sparse_scene(white_noise(8000, 1, 1), 0.001);
    Scene takes[4];
    for (int i = 0; i < 4; ++i) {
        takes[i] = retake(scene);
        Instance* instance = start(scene.layout);
        set(instance, "algorithm", (float)_i);
        set(instance, "order", 128);
        if (i < 3) {
            set(instance, CHANGES[i].symbol, CHANGES[i].value);
        }
        play(instance, &takes[i], 0, 1);
        instance_free(instance);
    }
    for (int i = 0; i < 3; ++i) {
        const bool used =
            above_error_db(scene.primary[0], takes[i].out[0], takes[3].out[0], 0, 1) < 200;
        ck_assert_msg(used == !!find_named(&panel, CHANGES[i].label), "%s", CHANGES[i].label);
    }
}
END_TEST

static const struct {
    const char *label, *typed, *shown; /* NULL if it is refused */
} TYPED[] = {
    {"Length", "500", "500 ms"}, {"Length", "0,25 S", "250 ms"},  {"Length", "1e2ms", "100 ms"},
    {"Length", "700", NULL},     {"Length", "3 dB", NULL},        {"Length", "nan", NULL},
    {"Memory", "2.5", "2.5 s"},  {"Memory", "500 ms", "0.5 s"},   {"Memory", "endless", "Endless"},
    {"Memory", "0", NULL},       {"Suppress", "+12 db", "12 dB"}, {"Suppress", "off", "Off"},
    {"Suppress", "-1", NULL},    {"Suppress", "loud", NULL},
};

START_TEST(what_is_typed_is_taken_or_refused)
{
    open_at(PLUGIN_MONO, 96000);
    const Cell cell = *cell_named(&panel, TYPED[_i].label);
    const Text before = control_text(cell.control, &panel.mirror);
    input_press(&panel, rect_centre(cell_field(&cell)));
    for (const char* letter = TYPED[_i].typed; *letter; ++letter) {
        input_key(&panel, *letter, false);
    }
    input_key(&panel, KEY_ENTER, false);
    const Text after = control_text(cell.control, &panel.mirror);
    ck_assert_str_eq(after.at, TYPED[_i].shown ? TYPED[_i].shown : before.at);
    ck_assert_int_eq(panel.doing, TYPED[_i].shown ? DOING_NOTHING : DOING_TYPING);
}
END_TEST

START_TEST(the_wheel_takes_each_knob_from_end_to_end)
{
    const bool fine = _i % 2;
    open_at(_i / 2, 44100);
    const Page* page = panel.mirror.page;
    for (const Control* knob = page->controls; knob < page->controls + page->control_count;
         ++knob) {
        for (int way = -1; knob->widget == KNOB && way <= 1; way += 2) {
            for (int notch = 0; notch < 2100; ++notch) {
                panel_set(&panel, knob->port, control_stepped(knob, &panel.mirror, way, fine));
            }
            const double at =
                control_position(knob, &panel.mirror, mirror_value(&panel.mirror, knob->port));
            ck_assert_msg(fabs(at - (way > 0)) < 0.005, "%s stops at %g", knob->label, at);
        }
    }
}
END_TEST

START_TEST(reset_is_a_pulse_even_if_the_host_left_it_high)
{
    open_at(PLUGIN_HUM, 48000);
    panel_port_changed(&panel, PORT_RESET, (float)_i);
    input_press(&panel, rect_centre(cell_named(&panel, "Reset")->rect));
    for (int i = 0; i < 3; ++i) {
        panel_advance(&panel, 5);
    }
    ck_assert_str_eq(resets, _i ? "010" : "10");
}
END_TEST

static Words words_after(int status, double seconds)
{
    panel_port_changed(&panel, panel.mirror.page->legend->status, (float)status);
    mirror_advance(&panel.mirror, seconds);
    return panel.mirror.page->words(&panel.mirror);
}

START_TEST(each_status_has_words_of_its_own)
{
    open_at(_i, 48000);
    const int last = (int)panel.mirror.ports.controls[panel.mirror.page->legend->status].maximum;
    for (int a = 0; a <= last; ++a) {
        for (int b = 0; b < a; ++b) {
            const Words other = words_after(b, 1);
            const Words words = words_after(a, 1);
            ck_assert_str_ne(words.lead, other.lead);
        }
    }
}
END_TEST

START_TEST(a_pause_is_not_taken_for_a_missing_sidechain)
{
    open_at(PLUGIN_MONO, 48000);
    ck_assert_int_eq(words_after(STATUS_NO_REFERENCE, 1).tone, TONE_WARNING);
    words_after(STATUS_CANCELLING, 1);
    ck_assert_int_eq(words_after(STATUS_NO_REFERENCE, 0.1).tone, TONE_WORKING);
    ck_assert_int_eq(words_after(STATUS_NO_REFERENCE, 1).tone, TONE_WAITING);
}
END_TEST

/* As WCAG 2 defines it. */
static double luminance(Colour colour)
{
    static const double WEIGHTS[] = {0.0722, 0.7152, 0.2126};
    double sum = 0;
    for (int i = 0; i < 3; ++i) {
        const double level = (colour >> 8 * i & 0xFF) / 255.0;
        sum += WEIGHTS[i] * (level <= 0.04045 ? level / 12.92 : pow((level + 0.055) / 1.055, 2.4));
    }
    return sum;
}

START_TEST(every_ink_stands_out_from_every_ground)
{
    static const Colour INKS[] = {WHITE, GREY, DARK_GREY, GREEN, YELLOW, ORANGE, BLUE, VIOLET};
    const Colour ground = (Colour[]){BACKGROUND, CARD, RAISED}[_i];
    for (size_t i = 0; i < sizeof INKS / sizeof *INKS; ++i) {
        ck_assert_double_ge((luminance(INKS[i]) + 0.05) / (luminance(ground) + 0.05), 4.5);
    }
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, every_control_has_a_widget_that_agrees_with_the_turtle, 0,
                        PLUGIN_COUNT);
    tcase_add_loop_test(tests, the_widgets_fit_the_smallest_window, 0, PLUGIN_COUNT);
    tcase_add_loop_test(tests, an_algorithm_shows_the_controls_that_it_uses, 0, ALGORITHM_COUNT);
    tcase_add_loop_test(tests, what_is_typed_is_taken_or_refused, 0, sizeof TYPED / sizeof *TYPED);
    tcase_add_loop_test(tests, the_wheel_takes_each_knob_from_end_to_end, 0, 2 * PLUGIN_COUNT);
    tcase_add_loop_test(tests, reset_is_a_pulse_even_if_the_host_left_it_high, 0, 2);
    tcase_add_loop_test(tests, each_status_has_words_of_its_own, 0, PLUGIN_COUNT);
    tcase_add_test(tests, a_pause_is_not_taken_for_a_missing_sidechain);
    tcase_add_loop_test(tests, every_ink_stands_out_from_every_ground, 0, 3);
    return "panel";
}
