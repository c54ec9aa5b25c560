/* Path files: their format, `quell fit`, and carrying a path from one render to another. */
#include "host-test/cli/files/path_file.h"
#include "host-test/tests/cli/support/command.h"

#include <math.h>
#include <stdio.h>

/* Unprotected, the plugin is the path's convolution and no more. */
#define FROZEN INPUTS " --load-path path.wav --set adapt=off --set protect=off"

/* It holds known_path(), as version 1 wrote it. It must load for ever. */
static const char FIXTURE[] = "host-test/tests/cli/fixtures/path-v1.wav";

static const Layout STEREO_48K = {48000, 2, 2};

static Path known_path(void)
{
    static float taps[2][2][3] = {{{0.5F, -0.25F, 0.1F}, {0, 0.3F, 0}},
                                  {{2, 0, 0}, {0, 0, -1e-6F}}};
    return (Path){48000,
                  4.25,
                  -3e-5,
                  3,
                  {{taps[0][0], taps[0][1]}, {taps[1][0], taps[1][1]}},
                  {{0.1F, -0.02F}, {[CURVE_TERMS - 1] = 0.3F}}};
}

static void assert_loads_as(const char* name, const Path* known)
{
    Arena arena = {0};
    Path path;
    Error error;
    ck_assert_msg(path_file_load(name, &STEREO_48K, &arena, &path, &error), "%.900s",
                  error.message);
    ck_assert(path.rate == known->rate && path.delay == known->delay && path.drift == known->drift);
    ck_assert_uint_eq(path.length, known->length);
    ck_assert_mem_eq(path.curve, known->curve, sizeof path.curve);
    for (uint32_t i = 0; i < 4; ++i) {
        ck_assert_mem_eq(path.taps[i / 2][i % 2], known->taps[i / 2][i % 2],
                         path.length * sizeof(float));
    }
    arena_free(&arena);
}

static void save(const Path* path)
{
    Error error;
    Output* output = path_file_open("path.wav", &(Options){0}, &error);
    ck_assert(output && path_file_write(output, &STEREO_48K, path, &error) &&
              outputs_commit(&error));
}

START_TEST(a_file_of_version_1_loads)
{
    const Path known = known_path();
    assert_loads_as(FIXTURE, &known);
}
END_TEST

START_TEST(a_path_comes_back_as_it_was_saved)
{
    static const double delays[] = {0, 4.25, 9999.7, -120.5};
    enter_scratch_folder();
    Path known = known_path();
    known.delay = delays[_i];
    save(&known);
    assert_loads_as("path.wav", &known);

    const Signal left_to_right = read_sound("path.wav", 1);
    ck_assert_float_eq(left_to_right.samples[lround(fmax(known.delay, 0))], known.taps[1][0][0]);
}
END_TEST

START_TEST(an_empty_path_comes_back_too)
{
    enter_scratch_folder();
    Path known = known_path();
    known.delay = known.length = 0;
    save(&known);
    assert_loads_as("path.wav", &known);
}
END_TEST

static const struct {
    const char *from, *to, *cause;
} EDITS[] = {
    {"path=1", "path=2", "a newer Quell"},    {"path=1", "path=0", "damaged"},
    {"taps=3", "taps=4", "cut or resampled"}, {"rate=48", "rate=44", "cut or resampled"},
    {"delay=4.25", "delay= nan", "damaged"},  {"e-05", "e+05", "out of range"},
    {"curve=", "curve,", "damaged"},
};

START_TEST(an_altered_note_is_refused)
{
    begin_with_echo(variant(STEREO, RATE), 0.1);
    shell("LC_ALL=C sed 's/%s/%s/' \"$SOURCE/%s\" > path.wav", EDITS[_i].from, EDITS[_i].to,
          FIXTURE);
    assert_refused("quell render " FROZEN " -o out.wav", EDITS[_i].cause);
}
END_TEST

/* Cut anywhere, it is refused. With a byte changed, it is refused or within the limits. */
START_TEST(damaged_bytes_do_no_harm)
{
    unsigned char bytes[1024];
    FILE* file = fopen(FIXTURE, "rb");
    ck_assert_ptr_nonnull(file);
    const size_t size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    for (size_t i = 0; i < size; ++i) {
        Arena arena = {0};
        Layout layout;
        Path path;
        Error error;
        ck_assert_msg(!path_file_parse(bytes, i, &arena, &layout, &path, &error), "cut at %zu", i);
        bytes[i] ^= 0x7F;
        if (path_file_parse(bytes, size, &arena, &layout, &path, &error)) {
            ck_assert(path.length < size && path.rate >= MIN_RATE && isfinite(path.delay));
        }
        bytes[i] ^= 0x7F;
        arena_free(&arena);
    }
}
END_TEST

START_TEST(a_saved_path_cancels_from_the_first_frame)
{
    Scene scene = begin_with_echo(variant(_i, RATE), 3);
    shell("quell render " INPUTS " -o first.wav --save-path path.wav " SMALL);
    render_into(&scene, FROZEN);
    ck_assert_double_gt(removed_db(&scene, 0, 0.25), 30);
}
END_TEST

START_TEST(a_path_is_updated_in_place)
{
    Scene scene = begin_with_echo(variant(MONO, RATE), 3);
    shell("sox -n -r 16000 path.wav synth 0.01 noise vol 0.001");
    shell("quell render " INPUTS " -o first.wav --load-path path.wav --save-path path.wav " SMALL);
    render_into(&scene, FROZEN);
    ck_assert_double_gt(removed_db(&scene, 0, 0.25), 30);
}
END_TEST

START_TEST(a_fitted_path_is_the_room_for_any_convolver_and_for_render)
{
    Scene scene = begin_with_echo(variant(MONO, RATE), 2);
    scene = mono_scene(scene.reference[0], delayed(scene.echo[0], 0.2), scene.wanted[0]);
    write_scene(&scene);
    const double promised =
        number_at(quell_json("fit " INPUTS " -o path.wav --set delay=200 " SMALL), "reduction_db");
    const Signal echo = convolved(scene.reference[0], read_sound("path.wav", 0));
    ck_assert_double_gt(promised, 60);
    ck_assert_double_eq_tol(above_error_db(scene.primary[0], echo, scene.primary[0], 0, 2),
                            promised, 0.5);

    render_into(&scene, FROZEN);
    ck_assert_double_gt(removed_db(&scene, 0, 0.5), 60);
}
END_TEST

START_TEST(a_fit_of_several_channels_loads)
{
    static const Layout layouts[] = {{RATE, 1, 2}, {RATE, 2, 1}, {RATE, 2, 2}};
    Scene scene = begin_with_echo(layouts[_i], 2);
    assert_contains(shell("quell fit " INPUTS " -o path.wav " SMALL), "This fixed filter removes");
    render_into(&scene, FROZEN);
    ck_assert_double_gt(removed_db(&scene, 0, 0.5), 60);
}
END_TEST

/* It is longer than the default order, and has no note. */
START_TEST(a_plain_impulse_response_loads)
{
    Scene scene = begin_with_echo(variant(MONO, RATE), 2);
    const Signal response = silence(RATE, 1.6);
    response.samples[4000] = 0.5F;
    response.samples[24000] = -0.25F;
    write_sound("path.wav", &response, 1);
    scene =
        mono_scene(scene.reference[0], convolved(scene.reference[0], response), scene.wanted[0]);
    write_scene(&scene);
    render_into(&scene, FROZEN);
    ck_assert_double_gt(removed_db(&scene, 0, 2), 60);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, a_file_of_version_1_loads);
    tcase_add_loop_test(tests, a_path_comes_back_as_it_was_saved, 0, 4);
    tcase_add_test(tests, an_empty_path_comes_back_too);
    tcase_add_loop_test(tests, an_altered_note_is_refused, 0, COUNT(EDITS));
    tcase_add_test(tests, damaged_bytes_do_no_harm);
    tcase_add_loop_test(tests, a_saved_path_cancels_from_the_first_frame, 0, VARIANTS);
    tcase_add_test(tests, a_path_is_updated_in_place);
    tcase_add_test(tests, a_fitted_path_is_the_room_for_any_convolver_and_for_render);
    tcase_add_loop_test(tests, a_fit_of_several_channels_loads, 0, 3);
    tcase_add_test(tests, a_plain_impulse_response_loads);
    return "paths";
}
