/* lv2apply, lv2file and ffmpeg give the same audio as our own host, bit for bit. */
#include "host-test/tests/bundle/support/jobs.h"
#include "host-test/tests/bundle/support/programs.h"
#include "host-test/tests/bundle/support/warm.h"

/* The control that a host is to set. */
static const struct {
    const char* symbol;
    int value;
} SETTINGS[PLUGIN_COUNT] = {{"order", 2000}, {"order", 2000}, {"order", 2000}, {"length", 60},
                            {"length", 60},  {"length", 60},  {"length", 60},  {"mains", 1}};

#define ARGUMENTS(id) SETTINGS[id].symbol, SETTINGS[id].value, plugin_of(id)->uri

static Scene prepare(int which)
{
    const Scene scene = which < VARIANTS ? room_scene(variant(which, 16000), 1.5, white_noise, -20)
                                         : job_scene(which, MIN_RATE, 3);
    Instance* instance = make_plugin(which, scene.layout.rate, NULL);
    set(instance, SETTINGS[which].symbol, (float)SETTINGS[which].value);
    instance_activate(instance);
    play(instance, &scene, 0, duration(&scene));
    instance_free(instance);
    ck_assert(which >= VARIANTS || removed_db(&scene, 1, 1.5) > 10);
    ck_assert_double_lt(above_error_db(scene.primary[0], scene.out[0], scene.primary[0], 0, 3), 30);
    enter_scratch_folder();
    write_inputs("in.wav", &scene);
    return scene;
}

static void compare(const Scene* scene)
{
    for (uint32_t p = 0; p < scene->layout.primaries; ++p) {
        assert_same_signal(read_sound("out.wav", p), scene->out[p]);
    }
}

START_TEST(lv2apply)
{
    const Scene scene = prepare(_i);
    shell("lv2apply -i in.wav -o out.wav -c %s %d %s", ARGUMENTS(_i));
    compare(&scene);
}
END_TEST

START_TEST(lv2file)
{
    const Scene scene = prepare(_i);
    shell("lv2file -i in.wav -o out.wav -p %s:%d %s", ARGUMENTS(_i));
    compare(&scene);
}
END_TEST

START_TEST(ffmpeg)
{
    const Scene scene = prepare(_i);
    shell("ffmpeg -v error -i in.wav -af \"lv2=p='$(echo %s | sed 's/:/\\\\:/g')':c=%s=%d\" "
          "-c:a pcm_f32le out.wav",
          plugin_of(_i)->uri, SETTINGS[_i].symbol, SETTINGS[_i].value);
    compare(&scene);
}
END_TEST

const char* add_tests(TCase* tests)
{
    warm_serve(tests);
    const TTest* const hosts[] = {lv2apply, lv2file, ffmpeg};
    for (int i = 0; i < 3; ++i) {
        tcase_add_loop_test(tests, hosts[i], PLUGIN_MONO, PLUGIN_BLEED_4);
        tcase_add_loop_test(tests, hosts[i], PLUGIN_FEEDBACK, PLUGIN_COUNT);
    }
    return "other hosts";
}
