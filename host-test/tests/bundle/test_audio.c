/* The plugins cancel, and give the same audio however a host hands it to them. */
#include "host-test/tests/bundle/support/jobs.h"
#include "host-test/tests/bundle/support/warm.h"

#include "dsp/base/settings.h"

#include <math.h>

START_TEST(removes_the_echo_of_a_room)
{
    const Scene scene = room_scene(variant(_i, 48000), 4, white_noise, -INFINITY);
    Instance* instance = start(scene.layout);
    play(instance, &scene, 0, 4);
    ck_assert_double_gt(removed_db(&scene, 3, 4), 40);
    ck_assert_float_gt(instance_get(instance, "reduction"), 30);
    ck_assert_float_eq(instance_get(instance, "status"), STATUS_CANCELLING);
    ck_assert_float_eq(instance_get(instance, "taps"), instance_get(instance, "order"));
    ck_assert_float_eq(instance_get(instance, "latency"), 0);
    instance_free(instance);
}
END_TEST

START_TEST(removes_it_under_a_second_talker)
{
    const Scene scene = room_scene(variant(MONO, 48000), 10, voice, 0);
    Instance* instance = start(scene.layout);
    play(instance, &scene, 0, 10);
    ck_assert_double_gt(removed_db(&scene, 7, 10), 25);
    instance_free(instance);
}
END_TEST

static const double RATES[] = {MIN_RATE, 22050, 44100, 96000, MAX_RATE};

START_TEST(cancels_at_every_rate)
{
    const Scene scene = room_scene(variant(MONO, RATES[_i]), 2, white_noise, -INFINITY);
    play_afresh(&scene);
    ck_assert_double_gt(removed_db(&scene, 1.5, 2), 30);
}
END_TEST

/* The lowest rate is that of most other tests. Time and memory grow with the microphones. */
START_TEST(every_job_cancels_at_a_high_rate)
{
    const PluginId id = ONE_OF_EACH_JOB[_i / 2];
    const Expectation expected = expectation(id);
    const Scene scene = job_scene(id, _i % 2 ? MAX_RATE : 44100, expected.learned_s + 0.5);
    Instance* instance = start_trained(&scene);
    ck_assert_double_gt(removed_db(&scene, expected.learned_s, duration(&scene)),
                        expected.removed_db);
    const ControlPort* status = plugin_control(instance->plugin, "status");
    ck_assert_str_eq(control_label(status, instance_get(instance, "status")), "Cancelling");
    instance_free(instance);
}
END_TEST

START_TEST(refuses_a_rate_out_of_range)
{
    const double rates[] = {0, MIN_RATE - 1, MAX_RATE + 1, NAN};
    for (PluginId id = 0; id < PLUGIN_COUNT; ++id) {
        Error error;
        ck_assert_ptr_null(instance_new(plugin_of(id), rates[_i], NULL, &error));
    }
}
END_TEST

static Scene short_scene(int which)
{
    return which < VARIANTS ? room_scene(variant(which, 16000), 1.5, white_noise, -20)
                            : job_scene(which, MIN_RATE, which == PLUGIN_HUM ? 3 : 1.5);
}

/* Blocks of 1, of 0 to 100 and of 0 to 9000 frames, and then everything in one. */
START_TEST(output_does_not_depend_on_the_blocks)
{
    const Scene expected = short_scene(_i);
    const size_t length = expected.out[0].frames;
    const double sizes[][2] = {{1, 1}, {0, 100}, {0, 9000}, {(double)length, (double)length}};
    play_afresh(&expected);
    for (uint64_t s = 0; s < sizeof sizes / sizeof *sizes; ++s) {
        const Scene scene = replay(expected);
        Instance* instance = start_for(&scene);
        uint64_t seed = s;
        for (size_t n = 0; n < length;) {
            const double size = sizes[s][0] + (sizes[s][1] - sizes[s][0]) * random_uniform(&seed);
            const uint32_t frames = (uint32_t)fmin(size, (double)(length - n));
            play_block(instance, &scene, n, frames);
            n += frames;
        }
        assert_same_output(&scene, &expected);
        instance_free(instance);
    }
}
END_TEST

/* Each output in turn lies on each input, the other channel's too. */
START_TEST(works_in_place)
{
    const Scene expected = short_scene(_i);
    const Layout layout = expected.layout;
    const uint32_t count = layout.primaries + layout.references;
    play_afresh(&expected);
    for (uint32_t shift = 0; shift < min_u32(count, 2 * MAX_CHANNELS); ++shift) {
        Scene scene = replay(expected);
        for (uint32_t p = 0; p < layout.primaries; ++p) {
            const uint32_t i = (p + shift) % count;
            Signal* input =
                i < layout.primaries ? &scene.primary[i] : &scene.reference[i - layout.primaries];
            scene.out[p] = *input = scaled(*input, 0);
        }
        play_afresh(&scene);
        assert_same_output(&scene, &expected);
    }
}
END_TEST

/* As in Ardour's latency probe, and as when lv2apply copies a mono file to every input. */
START_TEST(says_so_when_all_ports_share_one_buffer)
{
    Scene scene = short_scene(_i);
    const Signal buffer = scaled(scene.primary[0], 0);
    for (int c = 0; c < MAX_CHANNELS; ++c) {
        scene.primary[c] = scene.reference[c] = scene.out[c] = buffer;
    }
    Instance* instance = start_trained(&scene);
    ck_assert_float_eq(instance_get(instance, "status"), STATUS_IDENTICAL);
    ck_assert_double_lt(largest(buffer), 1);
    instance_free(instance);
}
END_TEST

START_TEST(passes_the_primary_bit_for_bit_without_a_reference)
{
    const bool connected = _i / VARIANTS;
    Scene scene = short_scene(_i % VARIANTS);
    const float awkward[] = {-0.0F, 1e-42F, -1e-39F, 1, -8, 1e-20F};
    for (size_t n = 0; n < sizeof awkward / sizeof *awkward; ++n) {
        scene.primary[0].samples[1000 + n] = awkward[n];
    }
    for (uint32_t r = 0; r < scene.layout.references; ++r) {
        scene.reference[r] = connected ? silence(scene.layout.rate, duration(&scene)) : (Signal){0};
    }
    Instance* instance = start_trained(&scene);
    for (uint32_t p = 0; p < scene.layout.primaries; ++p) {
        assert_same_signal(scene.out[p], scene.primary[p]);
    }
    ck_assert_float_eq(instance_get(instance, "status"), STATUS_NO_REFERENCE);
    instance_free(instance);
}
END_TEST

/* As in ffmpeg and lv2apply. Controls that are never connected have their defaults. */
START_TEST(needs_no_feature_and_no_port_to_activate)
{
    const Scene expected = short_scene(ONE_OF_EACH_JOB[_i]);
    const Scene scene = retake(expected);
    const Plugin* plugin = plugin_of(plugin_id(&scene));
    Instance bare = {.plugin = plugin,
                     .lilv = lilv_plugin_instantiate(plugin->lilv, scene.layout.rate, NULL)};
    ck_assert_ptr_nonnull(bare.lilv);
    instance_activate(&bare);
    lilv_instance_run(bare.lilv, 0);
    play(&bare, &scene, 0, duration(&scene));
    Instance* usual = make_plugin(plugin_id(&scene), scene.layout.rate, NULL);
    instance_activate(usual);
    play(usual, &expected, 0, duration(&scene));
    assert_same_output(&scene, &expected);
    instance_free(usual);
    instance_deactivate(&bare);
    lilv_instance_free(bare.lilv);
}
END_TEST

START_TEST(activation_clears_the_sound_and_keeps_the_path)
{
    const Scene scene = room_scene(variant(MONO, 16000), 4, white_noise, -INFINITY);
    Scene quiet = retake(scene);
    quiet.primary[0] = quiet.reference[0] = silence(16000, 4);
    Instance* instance = start_trained(&scene);
    reactivate(instance);
    play(instance, &quiet, 0, 0.1);
    ck_assert_double_eq(largest(quiet.out[0]), 0);
    reactivate(instance);
    play(instance, &scene, 0, 0.1);
    ck_assert_double_gt(removed_db(&scene, 0, 0.1), 30);
    instance_free(instance);
}
END_TEST

/* Eight microphones take the same code as four, and three times as long. */
static void add_for_each_but_the_largest(TCase* tests, const TTest* test)
{
    tcase_add_loop_test(tests, test, 0, PLUGIN_BLEED_8);
    tcase_add_loop_test(tests, test, PLUGIN_BLEED_8 + 1, PLUGIN_COUNT);
}

const char* add_tests(TCase* tests)
{
    warm_serve(tests);
    tcase_add_loop_test(tests, removes_the_echo_of_a_room, 0, VARIANTS);
    tcase_add_test(tests, removes_it_under_a_second_talker);
    tcase_add_loop_test(tests, cancels_at_every_rate, 0, sizeof RATES / sizeof *RATES);
    tcase_add_loop_test(tests, every_job_cancels_at_a_high_rate, 2, 2 * JOBS);
    tcase_add_loop_test(tests, refuses_a_rate_out_of_range, 0, 4);
    add_for_each_but_the_largest(tests, output_does_not_depend_on_the_blocks);
    add_for_each_but_the_largest(tests, works_in_place);
    tcase_add_loop_test(tests, says_so_when_all_ports_share_one_buffer, 0, VARIANTS);
    tcase_add_loop_test(tests, passes_the_primary_bit_for_bit_without_a_reference, 0, 2 * VARIANTS);
    tcase_add_loop_test(tests, needs_no_feature_and_no_port_to_activate, 0, JOBS);
    tcase_add_test(tests, activation_clears_the_sound_and_keeps_the_path);
    return "audio";
}
