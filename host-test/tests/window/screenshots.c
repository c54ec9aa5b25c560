/* Draws the window of each plugin while it hears a made-up scene, into the folder $SCREENSHOTS. */
#include "host-test/tests/bundle/support/jobs.h"
#include "host-test/tests/bundle/support/screen.h"
#include "host-test/tests/window/support/cells.h"
#include "plugin/jobs/feedback.h"
#include "plugin/ui/draw/draw.h"
#include "plugin/ui/input.h"

#include <stdlib.h>

static const double RATE = 48000;
static const double FRAME_S = (double)VIEW_SECONDS / VIEW_COLUMNS;
static const double SCENE_S = 16;

typedef struct {
    Scene scene;
    Instance* instance;
    Panel panel;
    double played_s;
} Session;

static void write_control(void* handle, uint32_t control, float value)
{
    Session* self = handle;
    set(self->instance, self->panel.mirror.ports.controls[control].symbol, value);
}

static void ignore_touch(void* handle, uint32_t control, bool held)
{
    (void)handle, (void)control, (void)held;
}

static Session* open_on(Scene scene)
{
    static Session self;
    self = (Session){.scene = scene, .instance = make_plugin(plugin_id(&scene), RATE, NULL)};
    instance_activate(self.instance);
    ck_assert(panel_init(&self.panel, self.instance->plugin->uri, RATE,
                         (PanelHost){&self, write_control, ignore_touch}));
    self.panel.mirror.viewing = true;
    panel_resize(&self.panel, USUAL_WIDTH, USUAL_HEIGHT);
    return &self;
}

static void play_for(Session* self, double seconds)
{
    Mirror* mirror = &self->panel.mirror;
    for (long frame = 0; frame < lround(seconds / FRAME_S); ++frame) {
        play(self->instance, &self->scene, self->played_s, self->played_s + FRAME_S);
        self->played_s += FRAME_S;
        for (uint32_t c = 0; c < mirror->ports.control_count; ++c) {
            panel_port_changed(&self->panel, c,
                               instance_get(self->instance, mirror->ports.controls[c].symbol));
        }
        mirror->view = mirror->viewing ? look(self->instance) : mirror->view;
        mirror_advance(mirror, FRAME_S);
        panel_advance(&self->panel, FRAME_S);
    }
}

static void shoot(const Session* self, const char* name, int scale)
{
    const Rect whole = self->panel.layout.whole;
    cairo_surface_t* picture = cairo_image_surface_create(
        CAIRO_FORMAT_RGB24, scale * (int)whole.width, scale * (int)whole.height);
    cairo_t* cr = cairo_create(picture);
    cairo_scale(cr, scale, scale);
    draw_panel(cr, &self->panel, whole);
    const Text file = text_of("%s/%s.png", getenv("SCREENSHOTS"), name);
    ck_assert_msg(!cairo_surface_write_to_png(picture, file.at), "cannot write %s", file.at);
    cairo_destroy(cr);
    cairo_surface_destroy(picture);
}

static void click(Session* self, const char* label)
{
    input_press(&self->panel, rect_centre(cell_named(&self->panel, label)->rect));
    input_release(&self->panel);
}

/* A voice that is heard for `on_s` of every `period_s`, from `first_s` on. */
static Signal talker(uint64_t seed, double first_s, double on_s, double period_s)
{
    const Signal speech = voice(RATE, SCENE_S + 6, seed);
    for (size_t n = 0; n < speech.frames; ++n) {
        const double since_s = (double)n / RATE - first_s;
        const double inside_s = fmin(fmod(since_s, period_s), on_s - fmod(since_s, period_s));
        speech.samples[n] *= (float)clamp(inside_s / 0.05, 0, 1);
    }
    return mixed(speech, scaled(white_noise(RATE, SCENE_S + 6, seed), -52));
}

static Scene call(double ringing_s)
{
    const Signal far = voice(RATE, SCENE_S + 6, 1);
    return mono_scene(far, delayed(convolved(far, room(RATE, ringing_s, 2)), 0.024),
                      talker(3, 6, 2, 5));
}

static Scene table(uint32_t count)
{
    Signal voices[MAX_STAGE_CHANNELS];
    for (uint32_t i = 0; i < count; ++i) {
        voices[i] = talker(i + 1, 1.2 * i, 1.5, 1.2 * count);
    }
    Scene scene = table_scene(voices, count, 0.2);
    for (uint32_t i = 0; i < count; ++i) {
        scene.primary[i] = scaled(scene.primary[i], -(double)(i * 7 % 11));
    }
    return scene;
}

START_TEST(echo)
{
    Session* self = open_on(call(0.3));
    play_for(self, SCENE_S);
    shoot(self, "window-echo", 2);
    click(self, "Algorithm tab");
    click(self, "Algorithm");
    shoot(self, "echo-menu", 1);
    input_key(&self->panel, KEY_DOWN, false);
    input_key(&self->panel, KEY_ENTER, false);
    panel_resize(&self->panel, LEAST_WIDTH, LEAST_HEIGHT);
    play_for(self, 3);
    shoot(self, "echo-textbook-small", 1);
}
END_TEST

START_TEST(echo_in_trouble)
{
    Session* self = open_on(call(1.2));
    play_for(self, 8);
    input_move(&self->panel, rect_centre(cell_named(&self->panel, "Length")->rect), false);
    play_for(self, 1);
    shoot(self, "echo-outlasted", 1);
    click(self, "Timing tab");
    click(self, "Auto align");
    click(self, "On");
    play_for(self, 1);
    click(self, "Lookahead");
    input_key(&self->panel, '9', false);
    input_key(&self->panel, '9', false);
    input_key(&self->panel, KEY_ENTER, false);
    shoot(self, "echo-bypassed-typing", 1);
}
END_TEST

START_TEST(echo_unconnected)
{
    Scene scene = call(0.3);
    scene.reference[0] = (Signal){0};
    Session* self = open_on(scene);
    play_for(self, 3);
    shoot(self, "echo-unconnected", 1);
}
END_TEST

START_TEST(echo_from_the_ports_alone)
{
    Session* self = open_on(call(0.3));
    self->panel.mirror.viewing = false;
    panel_resize(&self->panel, USUAL_WIDTH, USUAL_HEIGHT);
    play_for(self, 10);
    shoot(self, "echo-ports", 1);
}
END_TEST

START_TEST(bleed)
{
    Session* self = open_on(table(_i ? 8 : 4));
    play_for(self, SCENE_S);
    if (_i) {
        panel_resize(&self->panel, LEAST_WIDTH, LEAST_HEIGHT);
    }
    shoot(self, _i ? "bleed-8-small" : "window-bleed", _i ? 1 : 2);
}
END_TEST

START_TEST(feedback)
{
    Session* self = open_on(loop_scene(scaled(voice(RATE, SCENE_S + 2, 1), -6), 3));
    play_for(self, 6);
    panel_set(&self->panel, FEEDBACK_PORT_GAIN, 6);
    play_for(self, SCENE_S - 6);
    shoot(self, "window-feedback", 2);
    click(self, "On");
    play_for(self, 1);
    shoot(self, "feedback-guarding", 1);
}
END_TEST

START_TEST(hum)
{
    Session* self = open_on(
        hum_scene(scaled(mains_buzz(RATE, SCENE_S + 6, 50, 0.02), -12), talker(1, 4, 2, 4)));
    play_for(self, 1);
    shoot(self, "hum-searching", 1);
    play_for(self, SCENE_S - 1.5);
    shoot(self, "window-hum", 2);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, echo);
    tcase_add_test(tests, echo_in_trouble);
    tcase_add_test(tests, echo_unconnected);
    tcase_add_test(tests, echo_from_the_ports_alone);
    tcase_add_loop_test(tests, bleed, 0, 2);
    tcase_add_test(tests, feedback);
    tcase_add_test(tests, hum);
    return "screenshots";
}
