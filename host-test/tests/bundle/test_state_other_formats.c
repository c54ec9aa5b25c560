/* The stored bytes of the bleed, feedback and hum plugins are those of docs/reference/state.md, and
 * any others are refused without harm. */
#include "host-test/tests/bundle/support/jobs.h"
#include "host-test/tests/bundle/support/saving.h"
#include "host-test/tests/bundle/support/warm.h"

#include "plugin/state/state.h"

#include <lv2/atom/atom.h>

#define RATE_BYTES "\0\0\0\0\0\x40\xBF\x40" /* 8000 */
#define BYTES(text) (text), sizeof(text) - 1

static float half[] = {0, 0.5F};
static float quarter[] = {0.25F, 0};

/* Version 1 of each. The bytes must never change. */
static const struct {
    const StateFormat* format;
    Layout layout;
    Model model;
    const char* first_bytes;
    size_t given, size;
    const char* checksum; /* zlib's */
} SAMPLES[JOBS] = {
    [1] = {&BLEED_FORMAT,
           {MIN_RATE, 2, 1},
           {.path = {MIN_RATE, .length = 2, .taps = {{half}, {quarter}}}},
           BYTES("QuellBld\1\0\0\0\2\0\0\0\1\0\0\0\2\0\0\0" RATE_BYTES
                 "\0\0\0\0\0\0\0\x3F\0\0\x80\x3E\0\0\0\0"),
           52,
           "\x52\x95\x96\x86"},
    [2] = {&FEEDBACK_FORMAT,
           {MIN_RATE, 1, 1},
           {.path = {MIN_RATE, 64, .length = 2, .taps = {{half}}}},
           BYTES("QuellFbk\1\0\0\0\1\0\0\0\1\0\0\0\2\0\0\0" RATE_BYTES "\0\0\0\0\0\0\x50\x40"),
           124,
           "\xBA\xC0\xEE\x14"},
    [3] = {&HUM_FORMAT,
           {MIN_RATE, 0, 0},
           {.hum = {50, {0.5F}, {0.25F}}},
           BYTES("QuellHum\1\0\0\0\0\0\x48\x42\0\0\0\x3F"),
           1044,
           "\x28\xDD\x83\x0B"},
};

static State holding(int job, const Model* model)
{
    Property property = {.key = STATE_KEY, .type = LV2_ATOM__Chunk};
    property.value = state_encode(SAMPLES[job].format, &SAMPLES[job].layout, model, &property.size);
    return (State){{property}, 1};
}

static State sample(int job)
{
    return holding(job, &SAMPLES[job].model);
}

static Instance* with_sample(int job)
{
    Instance* instance = make_plugin(ONE_OF_EACH_JOB[job], MIN_RATE, NULL);
    State state = sample(job);
    ck_assert_int_eq(instance_restore(instance, &state), LV2_STATE_SUCCESS);
    state_clear(&state);
    return instance;
}

/* Nothing that was refused has touched what the instance holds. Frees the instance. */
static void assert_holds_sample(Instance* instance, int job)
{
    State states[] = {sample(job), saved(instance)};
    assert_same_state(&states[0], &states[1]);
    state_clear(&states[0]);
    state_clear(&states[1]);
    instance_free(instance);
}

static void assert_refused(Instance* instance, State state)
{
    if (instance_restore(instance, &state) == LV2_STATE_SUCCESS) {
        ck_abort_msg("%s takes a bad state", instance->plugin->uri);
    }
    state_clear(&state);
}

START_TEST(the_bytes_are_as_documented)
{
    State state = sample(_i);
    const char* bytes = state.properties[0].value;
    ck_assert_ptr_nonnull(bytes);
    ck_assert_uint_eq(state.properties[0].size, SAMPLES[_i].size);
    ck_assert_mem_eq(bytes, SAMPLES[_i].first_bytes, SAMPLES[_i].given);
    ck_assert_mem_eq(bytes + SAMPLES[_i].size - 4, SAMPLES[_i].checksum, 4);
    state_clear(&state);
}
END_TEST

START_TEST(every_cut_and_every_altered_byte_is_refused)
{
    Instance* instance = with_sample(_i);
    for (size_t i = 0; i < SAMPLES[_i].size; ++i) {
        State cut = sample(_i);
        cut.properties[0].size = i;
        assert_refused(instance, cut);
        State altered = sample(_i);
        uint8_t* bytes = altered.properties[0].value;
        ck_assert_ptr_nonnull(bytes);
        bytes[i] ^= 1 << i % 8;
        assert_refused(instance, altered);
    }
    assert_holds_sample(instance, _i);
}
END_TEST

START_TEST(another_plugins_state_is_refused)
{
    for (PluginId id = 0; id < PLUGIN_COUNT; ++id) {
        if (id != ONE_OF_EACH_JOB[_i] && id != PLUGIN_STEREO && id != PLUGIN_BLEED_8) {
            Instance* instance = make_plugin(id, MIN_RATE, NULL);
            assert_refused(instance, sample(_i));
            instance_free(instance);
        }
    }
}
END_TEST

/* With `taps` in every path, and `size` in every harmonic. */
static Model filled(double rate, float* taps, uint32_t length, float hertz, float size)
{
    Model model = {{rate, .length = length, .taps = {{taps}, {taps}}}, {.frequency_hz = hertz}};
    for (int k = 0; k < HUM_HARMONICS; ++k) {
        model.hum.cosine[k] = model.hum.sine[k] = size;
    }
    return model;
}

START_TEST(impossible_values_are_refused)
{
    Instance* instance = with_sample(_i);
    const uint32_t too_many = state_max_taps(SAMPLES[_i].format, MIN_RATE) + 1;
    const Model models[] = {
        filled(0, half, 2, 44, 0),
        filled(NAN, half, 2, NAN, 0),
        filled(MIN_RATE, (float[]){0, NAN}, 2, 50, NAN),
        filled(MIN_RATE, (float[]){0, 2e9F}, 2, 50, 2e9F),
        filled(MIN_RATE, silence(too_many, 1).samples, too_many, 66, 0),
    };
    for (size_t i = 0; i < sizeof models / sizeof *models; ++i) {
        assert_refused(instance, holding(_i, &models[i]));
    }
    assert_holds_sample(instance, _i);
}
END_TEST

/* Whatever the format admits, the job must survive, at the same rate and at another. */
START_TEST(extreme_values_are_harmless)
{
    const int job = _i / 2;
    const Scene scene = job_scene(ONE_OF_EACH_JOB[job], _i % 2 ? 11025 : MIN_RATE, 0.6);
    const uint32_t most = state_max_taps(SAMPLES[job].format, MIN_RATE);
    const Signal taps = scaled(white_noise(MIN_RATE, 1, 1), 180);
    const Model model = filled(MIN_RATE, taps.samples, most, HUM_HIGHEST_HZ, 1e9F);
    State state = holding(job, &model);
    Instance* instance = reopened(&scene, &state);
    play(instance, &scene, 0, duration(&scene));
    for (uint32_t p = 0; p < scene.layout.primaries; ++p) {
        ck_assert_double_le(largest(scene.out[p]), 2);
    }
    instance_free(instance);
    state_clear(&state);
}
END_TEST

const char* add_tests(TCase* tests)
{
    warm_serve(tests);
    tcase_add_loop_test(tests, the_bytes_are_as_documented, 1, JOBS);
    tcase_add_loop_test(tests, every_cut_and_every_altered_byte_is_refused, 1, JOBS);
    tcase_add_loop_test(tests, another_plugins_state_is_refused, 1, JOBS);
    tcase_add_loop_test(tests, impossible_values_are_refused, 1, JOBS);
    tcase_add_loop_test(tests, extreme_values_are_harmless, 2, 2 * JOBS);
    return "other state formats";
}
