/* The stored bytes are those of docs/reference/state.md, and any others are refused without harm.
 */
#include "host-test/tests/bundle/support/saving.h"
#include "host-test/tests/bundle/support/warm.h"

#include "plugin/state/state.h"

#include <lv2/atom/atom.h>
#include <lv2/log/log.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static const Layout LAYOUT = {16000, 1, 1};

/* Half the reference, 3 frames late. */
static Path simple_path(void)
{
    static float taps[] = {0, 0.5F};
    return (Path){.rate = 16000, .delay = 2, .length = 2, .taps = {{taps}}};
}

static State holding(const Layout* layout, const Path* path)
{
    Property property = {.key = STATE_KEY, .type = LV2_ATOM__Chunk};
    property.value = state_encode(&ECHO_FORMAT, layout, &(Model){.path = *path}, &property.size);
    return (State){{property}, 1};
}

START_TEST(the_bytes_are_as_documented)
{
    static const char expected[] = "QuellPth\1\0\0\0\1\0\0\0\1\0\0\0\2\0\0\0" /* counts */
                                   "\0\0\0\0\0\x40\xCF\x40"                   /* rate   */
                                   "\0\0\0\0\0\0\0\x40"                       /* delay  */
                                   "\0\0\0\0\0\0\0\0"                         /* drift  */
                                   "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"         /* curve  */
                                   "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
                                   "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
                                   "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
                                   "\0\0\0\0\0\0\0\x3F" /* taps     */
                                   "\xD4\x34\x89\xA2";  /* zlib's CRC-32 of the above */
    const Path path = simple_path();
    State state = holding(&LAYOUT, &path);
    ck_assert_uint_eq(state.properties[0].size, sizeof expected - 1);
    ck_assert_mem_eq(state.properties[0].value, expected, sizeof expected - 1);
    state_clear(&state);
}
END_TEST

static char logged[256];

__attribute__((format(printf, 3, 4))) static int log_printf(LV2_Log_Handle handle, LV2_URID type,
                                                            const char* format, ...)
{
    (void)handle, (void)type;
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(logged, sizeof logged, format, arguments);
    va_end(arguments);
    return length;
}

static Instance* instance;

static void start_with_simple_path(void)
{
    static LV2_Log_Log log = {.printf = log_printf};
    const Path path = simple_path();
    State state = holding(&LAYOUT, &path);
    instance = make_instance(LAYOUT, &(LV2_Feature){LV2_LOG__log, &log});
    ck_assert_int_eq(instance_restore(instance, &state), LV2_STATE_SUCCESS);
    state_clear(&state);
}

/* Follows every test: nothing that was refused has touched the path. */
static void assert_simple_path_cancels(void)
{
    const Signal x = white_noise(LAYOUT.rate, 0.05, 1);
    const Signal echo = scaled(delayed(x, 3 / LAYOUT.rate), 20 * log10(0.5));
    const Scene scene = mono_scene(x, echo, silence(LAYOUT.rate, 0.05));
    instance_activate(instance);
    set(instance, "adapt", 0);
    play(instance, &scene, 0, 0.05);
    ck_assert_double_gt(removed_db(&scene, 0, 0.05), 60);
    instance_free(instance);
}

static void assert_refused(State state, const char* reason)
{
    logged[0] = '\0';
    ck_assert_int_ne(instance_restore(instance, &state), LV2_STATE_SUCCESS);
    ck_assert_msg(strstr(logged, reason), "'%s' does not say '%s'", logged, reason);
    state_clear(&state);
}

static Path other_path(void)
{
    Path path = simple_path();
    path.delay = 100;
    return path;
}

START_TEST(every_cut_and_every_flipped_bit_is_refused)
{
    const Path path = other_path();
    State whole = holding(&LAYOUT, &path);
    for (size_t i = 0; i < whole.properties[0].size; ++i) {
        State cut = holding(&LAYOUT, &path);
        cut.properties[0].size = i;
        assert_refused(cut, i < 12 ? "not a Quell path" : "damaged");
        for (int bit = 0; bit < 8; ++bit) {
            State flipped = holding(&LAYOUT, &path);
            ((uint8_t*)flipped.properties[0].value)[i] ^= 1 << bit;
            assert_refused(flipped, i < 12 ? "cannot restore" : "damaged");
        }
    }
    state_clear(&whole);
}
END_TEST

START_TEST(a_newer_or_foreign_state_is_refused)
{
    Path path = other_path();
    State newer = holding(&LAYOUT, &path);
    uint8_t* bytes = newer.properties[0].value;
    ck_assert_ptr_nonnull(bytes);
    bytes[8] = STATE_VERSION + 1;
    assert_refused(newer, "newer version");

    State text = holding(&LAYOUT, &path);
    text.properties[0].type = LV2_ATOM__String;
    assert_refused(text, "not a Quell path");

    path.taps[0][1] = path.taps[0][0];
    assert_refused(holding(&(Layout){16000, 1, 2}, &path), "number of channels");
}
END_TEST

START_TEST(impossible_values_are_refused)
{
    Path paths[8];
    for (int i = 0; i < 8; ++i) {
        paths[i] = other_path();
    }
    paths[0].rate = 0;
    paths[1].rate = NAN;
    paths[2].delay = -1e12;
    paths[3].drift = 0.5;
    paths[4].curve[0][0] = INFINITY;
    paths[5].taps[0][0] = (float[]){0, NAN};
    paths[6].length = MAX_ORDER_48K + 1;
    paths[7].length = 20 * MAX_ORDER;
    paths[6].taps[0][0] = paths[7].taps[0][0] = silence(MAX_ORDER, 20).samples;
    for (int i = 0; i < 8; ++i) {
        assert_refused(holding(&LAYOUT, &paths[i]), "out of range");
    }
}
END_TEST

/* The last tap of the longest path at the highest rate cancels, and is saved again. */
START_TEST(a_path_may_last_as_long_at_a_higher_rate)
{
    const Layout layout = {MAX_RATE, 1, 1};
    Path path = {MAX_RATE, .length = MAX_ORDER + 1, .taps = {{silence(MAX_ORDER, 2).samples}}};
    assert_refused(holding(&layout, &path), "out of range");
    path.length = MAX_ORDER;
    path.taps[0][0][MAX_ORDER - 1] = 1;
    State state = holding(&layout, &path);

    const Signal x = white_noise(MAX_RATE, 1.5, 1);
    const Scene scene =
        mono_scene(x, delayed(x, (MAX_ORDER - 1.0) / MAX_RATE), silence(MAX_RATE, 1.5));
    Instance* longest = reopened(&scene, &state);
    set(longest, "order", MAX_ORDER_48K);
    set(longest, "scale", 1);
    set(longest, "adapt", 0);
    play(longest, &scene, 0, 1.5);
    ck_assert_double_gt(removed_db(&scene, 1.4, 1.5), 60);
    instance_deactivate(longest);
    State again = saved(longest);
    assert_same_state(&again, &state);
    instance_free(longest);
    state_clear(&again);
    state_clear(&state);
}
END_TEST

/* Whatever the format admits, the canceller must survive. */
START_TEST(extreme_values_are_harmless)
{
    const Scene scene = room_scene(LAYOUT, 0.3, white_noise, 0);
    Path path = {.rate = _i & 1 ? MIN_RATE : LAYOUT.rate, .length = _i & 1 ? MAX_ORDER_48K : 1};
    path.delay = (_i & 2 ? 4 : -4) * path.rate;
    path.drift = _i & 2 ? 0.01 : -0.01;
    path.curve[0][CURVE_TERMS - 1] = 1e9F;
    path.taps[0][0] = scaled(white_noise(MAX_ORDER_48K, 1, 1), 180).samples;
    State state = holding(&LAYOUT, &path);
    Instance* extreme = reopened(&scene, &state);
    set(extreme, "nonlinear", 1);
    play(extreme, &scene, 0, 0.3);
    ck_assert_double_finite(largest(scene.out[0]));
    instance_free(extreme);
    state_clear(&state);
}
END_TEST

const char* add_tests(TCase* tests)
{
    warm_serve(tests);
    tcase_add_checked_fixture(tests, start_with_simple_path, assert_simple_path_cancels);
    tcase_add_test(tests, the_bytes_are_as_documented);
    tcase_add_test(tests, every_cut_and_every_flipped_bit_is_refused);
    tcase_add_test(tests, a_newer_or_foreign_state_is_refused);
    tcase_add_test(tests, impossible_values_are_refused);
    tcase_add_test(tests, a_path_may_last_as_long_at_a_higher_rate);
    tcase_add_loop_test(tests, extreme_values_are_harmless, 0, 4);
    return "state format";
}
