/* The live jobs through quell.h. The bundle's suites hold the rest, since the plugins use it. */
#include "host-test/tests/library/live.h"

#include <stdlib.h>
#include <string.h>

static const Layout MONO = {RATE, 1, 1};
static const Layout STEREO = {RATE, 2, 2};

START_TEST(what_cannot_be_made_is_refused_by_name)
{
    static const struct {
        double rate;
        int job;
        uint32_t channels, references;
        QuellError error;
    } cases[] = {
        {RATE, 4, 1, 1, QUELL_ERROR_ARGUMENT},
        {7999, QUELL_ECHO, 1, 1, QUELL_ERROR_RATE},
        {192001, QUELL_HUM, 1, 0, QUELL_ERROR_RATE},
        {NAN, QUELL_HUM, 1, 0, QUELL_ERROR_RATE},
        {RATE, QUELL_ECHO, 3, 1, QUELL_ERROR_CHANNELS},
        {RATE, QUELL_ECHO, 1, 0, QUELL_ERROR_CHANNELS},
        {RATE, QUELL_BLEED, 1, 0, QUELL_ERROR_CHANNELS},
        {RATE, QUELL_BLEED, 9, 0, QUELL_ERROR_CHANNELS},
        {RATE, QUELL_FEEDBACK, 1, 1, QUELL_ERROR_CHANNELS},
        {RATE, QUELL_HUM, 2, 0, QUELL_ERROR_CHANNELS},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; ++i) {
        Quell* quell = (Quell*)&i;
        assert_gives(quell_new(&quell, (QuellJob)cases[i].job, cases[i].rate, cases[i].channels,
                               cases[i].references),
                     cases[i].error);
        ck_assert_ptr_null(quell);
    }
}
END_TEST

START_TEST(every_error_has_its_name_and_a_text)
{
    for (QuellError error = QUELL_OK; error <= QUELL_ERROR_DIVERGED; ++error) {
        ck_assert_str_ne(quell_error_name(error), "QUELL_ERROR_UNKNOWN");
        ck_assert_uint_gt(strlen(quell_error_text(error)), 10);
    }
    ck_assert_str_eq(quell_error_name(QUELL_ERROR_RATE), "QUELL_ERROR_RATE");
    ck_assert_str_eq(quell_error_name((QuellError)-1), "QUELL_ERROR_UNKNOWN");
    ck_assert_str_eq(quell_version(), QUELL_VERSION);
}
END_TEST

START_TEST(a_missing_instance_is_an_error)
{
    double value = 0;
    void* state = &value;
    size_t size = 0;
    const QuellError errors[] = {quell_new(NULL, QUELL_HUM, RATE, 1, 0),
                                 quell_process(NULL, NULL, NULL, NULL, 1),
                                 quell_process_s16(NULL, NULL, NULL, NULL, 1),
                                 quell_restart(NULL),
                                 quell_forget(NULL),
                                 quell_set(NULL, "adapt", 0),
                                 quell_get(NULL, "adapt", &value),
                                 quell_split(NULL, 1),
                                 quell_playback(NULL, NULL, 1),
                                 quell_playback_s16(NULL, NULL, 1),
                                 quell_capture(NULL, NULL, NULL, 1),
                                 quell_capture_s16(NULL, NULL, NULL, 1),
                                 quell_checkpoint(NULL),
                                 quell_save(NULL, &state, &size),
                                 quell_load(NULL, NULL, 0)};
    for (size_t i = 0; i < sizeof errors / sizeof *errors; ++i) {
        assert_gives(errors[i], QUELL_ERROR_ARGUMENT);
    }
    ck_assert_ptr_null(state);
    ck_assert_ptr_null(quell_control(NULL, 0));
    quell_free(NULL);
}
END_TEST

static Quell* job_of(QuellJob job)
{
    Quell* quell = NULL;
    assert_ok(quell_new(&quell, job, RATE, job == QUELL_BLEED ? 3 : 1, job == QUELL_ECHO));
    return quell;
}

static void assert_takes_its_range(Quell* quell, const QuellControl* control)
{
    ck_assert_double_eq(value_of(quell, control->name), control->initial);
    assert_ok(quell_set(quell, control->name, control->minimum));
    assert_ok(quell_set(quell, control->name, control->maximum));
    const double wrong[] = {control->minimum - 0.01, control->maximum + 0.1, NAN, 1e300};
    for (int i = 0; i < 4; ++i) {
        assert_gives(quell_set(quell, control->name, wrong[i]), QUELL_ERROR_RANGE);
    }
    assert_ok(quell_process(quell, NULL, NULL, NULL, 100));
    ck_assert_double_eq(value_of(quell, control->name), control->maximum);
}

START_TEST(controls_take_their_range_and_readings_nothing)
{
    Quell* quell = job_of(_i);
    const QuellControl* control = NULL;
    for (uint32_t i = 0; (control = quell_control(quell, i)); ++i) {
        if (control->is_reading) {
            assert_gives(quell_set(quell, control->name, control->minimum), QUELL_ERROR_READ_ONLY);
        } else {
            assert_takes_its_range(quell, control);
        }
    }
    double value = 0;
    assert_gives(quell_set(quell, "status", 0), QUELL_ERROR_READ_ONLY);
    assert_gives(quell_set(quell, "reset", 1), QUELL_ERROR_NAME);
    assert_gives(quell_get(quell, "reduction_4", &value), QUELL_ERROR_NAME);
    assert_gives(quell_get(quell, "", &value), QUELL_ERROR_NAME);
    quell_free(quell);
}
END_TEST

START_TEST(an_empty_call_renews_the_readings)
{
    Quell* quell = job_of(QUELL_ECHO);
    ck_assert_double_eq(value_of(quell, "taps"), 16384);
    assert_ok(quell_set(quell, "regularization", 1e-8));
    assert_ok(quell_set(quell, "lookahead", 10));
    assert_ok(quell_process(quell, NULL, NULL, NULL, 0));
    ck_assert_double_eq(value_of(quell, "latency"), 0.01 * RATE);
    quell_free(quell);
}
END_TEST

/* In place and in odd blocks, against one call in floats. */
START_TEST(sixteen_bits_give_the_floats_rounded)
{
    const Layout layout = {RATE, 1 + _i % 2, 1 + _i / 2};
    const Scene scene = room_scene(layout, 2, white_noise, -INFINITY);
    int16_t* frames = quantize(scene.primary, layout.primaries);
    const int16_t* references = quantize(scene.reference, layout.references);
    Quell* quell = small_echo(layout);
    process(quell, &scene, 0, 2);
    quell_free(quell);
    ck_assert_double_gt(removed_db(&scene, 1.5, 2), 25);

    quell = small_echo(layout);
    const uint32_t end = (uint32_t)frames_in(&scene, 2);
    for (uint32_t n = 0, block = 0; n < end; n += block) {
        block = min_u32(1 + n % 211, end - n);
        int16_t* part = frames + n * layout.primaries;
        quell_process_s16(quell, part, references + n * layout.references, part, block);
    }
    quell_free(quell);
    double worst = 0;
    for (uint32_t i = 0; i < end * layout.primaries; ++i) {
        const double exact = 32768 * scene.out[i % layout.primaries].samples[i / layout.primaries];
        worst = fmax(worst, fabs(frames[i] - exact));
    }
    ck_assert_double_le(worst, 0.5);
}
END_TEST

/* The frozen path adds to a microphone at full scale what it would otherwise take out. */
START_TEST(sixteen_bits_clip_and_do_not_wrap)
{
    const Scene scene = sparse_scene(white_noise(RATE, 1, 1), 0.002);
    Quell* quell = small_echo(MONO);
    process(quell, &scene, 0, 1);
    assert_ok(quell_set(quell, "adapt", 0));
    assert_ok(quell_set(quell, "protect", 0));
    int16_t frames[500];
    for (int n = 0; n < 500; ++n) {
        frames[n] = n % 2 ? INT16_MAX : INT16_MIN;
    }
    assert_ok(quell_process_s16(quell, frames, quantize(scene.reference, 1), frames, 500));
    int clipped = 0;
    for (int n = 0; n < 500; ++n) {
        ck_assert_int_gt(n % 2 ? frames[n] : -frames[n], 20000);
        clipped += abs(frames[n]) >= INT16_MAX;
    }
    ck_assert(clipped > 100 && clipped < 400);
    quell_free(quell);
}
END_TEST

static size_t saved_size(Quell* quell)
{
    void* state = NULL;
    size_t size = 0;
    assert_ok(quell_save(quell, &state, &size));
    free(state);
    return size;
}

START_TEST(a_loaded_state_cancels_at_once_and_the_later_of_load_and_forget_wins)
{
    const Scene scene = room_scene(STEREO, 3, white_noise, -INFINITY);
    Quell* first = small_echo(STEREO);
    Quell* second = small_echo(STEREO);
    const size_t empty = saved_size(first);
    process(first, &scene, 0, 3);
    void* state = NULL;
    size_t size = 0;
    assert_ok(quell_checkpoint(first));
    assert_ok(quell_save(first, &state, &size));

    assert_ok(quell_forget(second));
    assert_ok(quell_load(second, state, size));
    assert_gives(quell_load(second, state, size - 1), QUELL_ERROR_DAMAGED);
    assert_gives(quell_load(second, "some text, and no more", 22), QUELL_ERROR_FOREIGN);
    process(second, &scene, 0, 0.2);
    ck_assert_double_gt(removed_db(&scene, 0, 0.2), 30);

    assert_ok(quell_load(second, state, size));
    assert_ok(quell_forget(second));
    ck_assert_uint_eq(saved_size(second), empty);
    process(second, &scene, 0, 0.02);
    ck_assert_double_lt(removed_db(&scene, 0.01, 0.02), 10);
    free(state);
    quell_free(first);
    quell_free(second);
}
END_TEST

START_TEST(a_state_loads_only_into_its_own_job)
{
    Quell* quell = job_of(_i);
    Quell* other = _i == QUELL_ECHO ? small_echo(STEREO) : small_echo(MONO);
    void* state = NULL;
    size_t size = 0;
    assert_ok(quell_save(quell, &state, &size));
    assert_ok(quell_load(quell, state, size));
    assert_gives(quell_load(other, state, size),
                 _i == QUELL_ECHO ? QUELL_ERROR_CHANNELS : QUELL_ERROR_OTHER_JOB);
    assert_gives(quell_load(quell, NULL, size), QUELL_ERROR_ARGUMENT);
    free(state);
    quell_free(quell);
    quell_free(other);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, what_cannot_be_made_is_refused_by_name);
    tcase_add_test(tests, every_error_has_its_name_and_a_text);
    tcase_add_test(tests, a_missing_instance_is_an_error);
    tcase_add_loop_test(tests, controls_take_their_range_and_readings_nothing, 0, QUELL_HUM + 1);
    tcase_add_test(tests, an_empty_call_renews_the_readings);
    tcase_add_loop_test(tests, sixteen_bits_give_the_floats_rounded, 1, 3);
    tcase_add_test(tests, sixteen_bits_clip_and_do_not_wrap);
    tcase_add_test(tests, a_loaded_state_cancels_at_once_and_the_later_of_load_and_forget_wins);
    tcase_add_loop_test(tests, a_state_loads_only_into_its_own_job, 0, QUELL_HUM + 1);
    return "library's jobs";
}
