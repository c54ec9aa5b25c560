/* The inline display shows the job's sketch, its gauge and the status, at any size. */
#include "host-test/tests/bundle/support/jobs.h"
#include "host-test/tests/bundle/support/screen.h"
#include "host-test/tests/bundle/support/warm.h"

#include <stdlib.h>
#include <string.h>

enum {
    WIDTH = 120,
    HEADING = 11, /* rows */
};

static const double RATE = 16000;

/* One reflection, halfway along 2048 taps. */
static Scene one_reflection(void)
{
    const Signal x = white_noise(RATE, 3, 1);
    return mono_scene(x, delayed(x, 1024 / RATE), scaled(white_noise(RATE, 3, 2), -36));
}

static Instance* start_showing(const Scene* scene, const LV2_Feature* feature)
{
    Instance* instance = make_instance(scene->layout, feature);
    instance_activate(instance);
    set(instance, "order", 2048);
    set(instance, "align", 0);
    for (int tenth = 0; tenth < 10 * duration(scene); ++tenth) {
        render(instance, WIDTH, 200);
        play(instance, scene, tenth / 10.0, (tenth + 1) / 10.0);
    }
    return instance;
}

static bool is_green(uint32_t colour)
{
    return (colour >> 8 & 0xFF) > (colour >> 16 & 0xFF) + 0x20;
}

static int green_in_row(const InlineImage* image, int y, int* first)
{
    int count = 0;
    for (int x = image->width - 1; x >= 0; --x) {
        if (is_green(pixel(image, x, y))) {
            *first = x;
            ++count;
        }
    }
    return count;
}

START_TEST(shows_the_path_and_how_far_the_echo_is_down)
{
    const Scene scene = one_reflection();
    Instance* instance = start_showing(&scene, NULL);
    const InlineImage* image = render(instance, WIDTH, 200);
    int first = 0;
    ck_assert_int_eq(green_in_row(image, HEADING + 10, &first), 1);
    ck_assert_int_le(abs(first - WIDTH / 2), 1);

    const int bar = green_in_row(image, image->height - 1, &first);
    ck_assert_float_eq_tol(60.0F * (float)bar / WIDTH, look(instance).down_db, 1);
    ck_assert_int_gt(bar, WIDTH / 4);
    instance_free(instance);
}
END_TEST

START_TEST(shows_the_status)
{
    const Scene scene = one_reflection();
    Instance* instance = start_showing(&scene, NULL);
    const char* const switches[] = {"protect", "adapt", "enabled"};
    uint32_t headings[3][HEADING * WIDTH];
    for (int i = 0; i < 3; ++i) {
        set(instance, switches[i], 0);
        play(instance, &scene, 0, 0.3);
        memcpy(headings[i], render(instance, WIDTH, 200)->data, sizeof *headings);
    }
    for (int i = 0; i < 3; ++i) {
        ck_assert_mem_ne(headings[i], headings[(i + 1) % 3], sizeof *headings);
    }
    instance_free(instance);
}
END_TEST

START_TEST(that_of_feedback_shows_the_loop_and_the_gain_in_hand)
{
    const Scene scene = job_scene(PLUGIN_FEEDBACK, MIN_RATE, 4);
    Instance* instance = start_trained(&scene);
    const InlineImage* image = render(instance, WIDTH, 200);
    int first = 0;
    ck_assert_int_eq(green_in_row(image, HEADING + 12, &first), 0);
    ck_assert_int_gt(green_in_row(image, image->height - 10, &first), WIDTH / 2);
    const int bar = green_in_row(image, image->height - 1, &first);
    ck_assert_float_eq_tol(40.0F * (float)bar / WIDTH, instance_get(instance, "margin"), 2);
    ck_assert_int_gt(bar, 0);
    instance_free(instance);
}
END_TEST

START_TEST(fits_any_room)
{
    static const uint32_t sizes[] = {0, 1, 2, 15, 16, 50, 76, 153, 400, UINT32_MAX};
    const Scene scene = room_scene(variant(_i, RATE), 0.5, white_noise, -20);
    Instance* instance = _i == MONO ? make_instance(scene.layout, NULL) : start_trained(&scene);
    for (size_t i = 0; i < 100; ++i) {
        const uint32_t width = sizes[i / 10];
        const uint32_t height = sizes[i % 10];
        const InlineImage* image = render(instance, width, height);
        ck_assert((image != NULL) == (width > 0 && height > 0));
        if (image) {
            ck_assert((uint32_t)image->width <= width && (uint32_t)image->height <= height);
            ck_assert_uint_eq(pixel(image, image->width - 1, image->height - 1) >> 24, 0xFF);
        }
    }
    instance_free(instance);
}
END_TEST

static void count_request(void* requests)
{
    ++*(int*)requests;
}

START_TEST(asks_to_be_drawn_only_when_there_is_news)
{
    int requests = 0;
    InlineHost host = {&requests, count_request};
    const Scene scene = one_reflection();
    Instance* instance = start_showing(&scene, &(LV2_Feature){INLINE_DISPLAY_QUEUE_DRAW, &host});
    ck_assert_int_ge(requests, 5 * duration(&scene));
    ck_assert_int_le(requests, 10 * duration(&scene) + 1);

    const Signal nothing = silence(RATE, 3);
    const Scene quiet = mono_scene(nothing, nothing, nothing);
    set(instance, "adapt", 0);
    reactivate(instance);
    play(instance, &quiet, 0, 1);
    requests = 0;
    play(instance, &quiet, 1, 3);
    ck_assert_int_eq(requests, 0);
    instance_free(instance);
}
END_TEST

const char* add_tests(TCase* tests)
{
    warm_serve(tests);
    tcase_add_test(tests, shows_the_path_and_how_far_the_echo_is_down);
    tcase_add_test(tests, shows_the_status);
    tcase_add_test(tests, that_of_feedback_shows_the_loop_and_the_gain_in_hand);
    tcase_add_loop_test(tests, fits_any_room, 0, VARIANTS);
    tcase_add_test(tests, asks_to_be_drawn_only_when_there_is_news);
    return "display";
}
