/* lv2apply, lv2file and ffmpeg give the same audio as our own host, bit for bit. */
#include "host-test/tests/bundle/support/programs.h"
#include "host-test/tests/bundle/support/rig.h"

static Scene prepare(int which)
{
    const Scene scene = room_scene(variant(which, 16000), 1.5, white_noise, -20);
    Instance* instance = start(scene.layout);
    set(instance, "order", 2000);
    play(instance, &scene, 0, duration(&scene));
    instance_free(instance);
    ck_assert_double_gt(removed_db(&scene, 1, 1.5), 10);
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
    shell("lv2apply -i in.wav -o out.wav -c order 2000 %s", plugin_for(scene.layout)->uri);
    compare(&scene);
}
END_TEST

START_TEST(lv2file)
{
    const Scene scene = prepare(_i);
    shell("lv2file -i in.wav -o out.wav -p order:2000 %s", plugin_for(scene.layout)->uri);
    compare(&scene);
}
END_TEST

START_TEST(ffmpeg)
{
    const Scene scene = prepare(_i);
    shell("ffmpeg -v error -i in.wav -af \"lv2=p='$(echo %s | sed 's/:/\\\\:/g')':c=order=2000\" "
          "-c:a pcm_f32le out.wav",
          plugin_for(scene.layout)->uri);
    compare(&scene);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, lv2apply, 0, VARIANTS);
    tcase_add_loop_test(tests, lv2file, 0, VARIANTS);
    tcase_add_loop_test(tests, ffmpeg, 0, VARIANTS);
    return "other hosts";
}
