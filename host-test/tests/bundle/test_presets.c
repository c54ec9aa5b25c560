/* Each preset does its job on a scene of its kind, and is whole in all of its job's plugins. */
#include "host-test/tests/bundle/support/jobs.h"
#include "host-test/tests/bundle/support/programs.h"
#include "host-test/tests/bundle/support/uses.h"
#include "host-test/tests/bundle/support/warm.h"
#include "plugin/jobs/echo.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const double RATE = 48000; /* the presets count their taps at about this rate */

typedef struct {
    const char* preset;
    Use* use;
    int variant;
    double from_s, to_s; /* measured; the scene lasts a second longer */
    double removed_db;
    double gain_db; /* the least, over the default controls; NaN where they are not run */
} Trial;

static const Trial TRIALS[] = {
    {"speaker-echo", speaker_echo, MONO, 4, 6, 25, NAN},
    {"speaker-echo", speaker_echo, STEREO, 4, 6, 15, NAN},
    {"voice-call", voice_call, MONO, 3, 5, 40, 10},
    {"headphone-bleed", headphone_bleed, MONO, 4, 6, 15, -1},
    {"backing-track", backing_track, MONO, 4, 6, 25, 10},
    {"backing-track", backing_track, STEREO_REF, 4, 6, 13, NAN},
    {"drum-bleed", drum_bleed, MONO, 4, 6, 20, -1},
    {"mains-hum", mains_hum, MONO, 4, 6, 30, -3},
    {"noise-microphone", noise_microphone, MONO, 3, 5, 22, 10},
    {"large-hall", large_hall, MONO, 8, 10, 15, 3},
    {"textbook-rls", system_identification, MONO, 0.5, 1, 50, 10},
};

enum {
    TRIAL_COUNT = sizeof TRIALS / sizeof *TRIALS
};

static const Preset* find_preset(const Plugin* plugin, const char* name)
{
    for (uint32_t i = 0; i < plugin->preset_count; ++i) {
        if (strcmp(strrchr(plugin->presets[i].uri, ':') + 1, name) == 0) {
            return &plugin->presets[i];
        }
    }
    ck_abort_msg("%s has no preset %s", plugin->uri, name);
    return NULL;
}

/* With `preset`, or with the default controls if that is NULL. */
static double removed_by(const Preset* preset, const Trial* trial, Scene scene)
{
    Instance* instance = start(scene.layout);
    if (preset) {
        instance_set_all(instance, preset->values);
    }
    play(instance, &scene, 0, duration(&scene));
    const double latency_s = instance_get(instance, "latency") / RATE;
    instance_free(instance);
    for (uint32_t p = 0; p < scene.layout.primaries; ++p) {
        scene.out[p] = excerpt(scene.out[p], latency_s, duration(&scene));
    }
    return removed_db(&scene, trial->from_s, trial->to_s);
}

START_TEST(does_its_job)
{
    const Trial* trial = &TRIALS[_i];
    const Scene scene = trial->use(variant(trial->variant, RATE), trial->to_s + 1);
    const double removed =
        removed_by(find_preset(plugin_for(scene.layout), trial->preset), trial, scene);
    ck_assert_msg(removed > trial->removed_db, "%s removes %.1f dB", trial->preset, removed);
    if (!isnan(trial->gain_db)) {
        const double gain = removed - removed_by(NULL, trial, scene);
        ck_assert_msg(gain > trial->gain_db, "%s gains %.1f dB", trial->preset, gain);
    }
}
END_TEST

/* A preset undoes any other, and leaves alone the controls that are worked during a take. */
static void assert_whole(const Plugin* plugin, const Preset* preset)
{
    ck_assert(*preset->label && *preset->comment);
    for (uint32_t c = 0; c < plugin->control_count; ++c) {
        const ControlPort* control = &plugin->controls[c];
        const float value = preset->values[c];
        const bool left =
            control->output || strstr("adapt reset monitor enabled gain", control->symbol);
        ck_assert_msg(left ? isnan(value) : value >= control->minimum && value <= control->maximum,
                      "%s has %s at %g", preset->uri, control->symbol, value);
    }
}

START_TEST(every_plugin_has_every_preset_whole)
{
    const Plugin* plugin = plugin_for(variant(_i, RATE));
    uint32_t tried = 0;
    for (int i = 0; i < TRIAL_COUNT; ++i) {
        assert_whole(plugin, find_preset(plugin, TRIALS[i].preset));
        tried += TRIALS[i].variant == MONO;
    }
    ck_assert_uint_eq(plugin->preset_count, tried);
}
END_TEST

START_TEST(the_bleed_and_feedback_plugins_have_theirs_whole)
{
    const Plugin* plugin = plugin_of(_i);
    ck_assert_uint_eq(plugin->preset_count, _i == PLUGIN_FEEDBACK ? 3 : 4);
    for (uint32_t i = 0; i < plugin->preset_count; ++i) {
        assert_whole(plugin, &plugin->presets[i]);
    }
}
END_TEST

/* Voices that overlap in a room, or one in a loop that would howl. */
START_TEST(each_of_theirs_does_its_job)
{
    const PluginId id = _i < 4 ? PLUGIN_BLEED_2 : PLUGIN_FEEDBACK;
    const Signal voices[] = {voice(MIN_RATE, 12, 1), voice(MIN_RATE, 12, 2)};
    Scene scene = _i < 4 ? table_scene(voices, 2, 0.1) : loop_scene(voices[0], 3);
    Instance* instance = start_for(&scene);
    const Preset* preset = &instance->plugin->presets[_i % 4];
    instance_set_all(instance, preset->values);
    play(instance, &scene, 0, 12);
    const double latency_s = fmaxf(instance_get(instance, "latency"), 0) / MIN_RATE;
    for (uint32_t p = 0; p < scene.layout.primaries; ++p) {
        scene.out[p] = excerpt(scene.out[p], latency_s, 12);
    }
    const double removed = removed_db(&scene, 9, 11.9);
    ck_assert_msg(removed > (id == PLUGIN_FEEDBACK ? 6 : 10), "%s removes %.1f dB", preset->label,
                  removed);
    instance_free(instance);
}
END_TEST

/* Textbook RLS alone counts taps, as the textbooks do. */
START_TEST(a_preset_lasts_as_long_at_every_rate)
{
    static const double rates[] = {8000, 44100, 96000, 192000};
    const Signal nothing = silence(rates[_i], 0.01);
    const Scene scene = mono_scene(nothing, nothing, nothing);
    Instance* instance = start(scene.layout);
    for (uint32_t i = 0; i < instance->plugin->preset_count; ++i) {
        const Preset* preset = &instance->plugin->presets[i];
        const double scale = strstr(preset->uri, "textbook-rls") ? 1 : rates[_i] / RATE;
        instance_set_all(instance, preset->values);
        play(instance, &scene, 0, 0.01);
        ck_assert_double_eq(instance_get(instance, "taps"),
                            round(preset->values[ECHO_PORT_ORDER] * scale));
    }
    instance_free(instance);
}
END_TEST

/* At this rate the longest filter is no whole number of the learner's hops. */
START_TEST(the_longest_preset_learns_between_the_multiples_of_48_khz)
{
    const double rate = 88200;
    const Scene scene = sparse_scene(voice(rate, 2, 1), 0.002);
    Instance* instance = start(scene.layout);
    const Preset* preset = find_preset(instance->plugin, "large-hall");
    instance_set_all(instance, preset->values);
    play(instance, &scene, 0, 2);
    const double taps = preset->values[ECHO_PORT_ORDER] * rate / RATE;
    ck_assert_double_eq_tol(instance_get(instance, "taps"), taps, 0.02 * taps);
    ck_assert_double_gt(removed_db(&scene, 1.5, 2), 3);
    instance_free(instance);
}
END_TEST

/* Its row names each control that is not at its default. The text above the rows covers `scale`. */
START_TEST(the_manual_has_every_preset)
{
    const Plugin* plugin = plugin_of(ONE_OF_EACH_JOB[_i]);
    for (uint32_t i = 0; i < plugin->preset_count; ++i) {
        const Preset* preset = &plugin->presets[i];
        const char* row = shell("grep -m1 '^| %s |' docs/reference/presets.md", preset->label);
        for (uint32_t c = 0; !plugin->controls[c].output; ++c) {
            const ControlPort* control = &plugin->controls[c];
            char setting[64];
            snprintf(setting, sizeof setting, "`%s=%g`", control->symbol, preset->values[c]);
            const bool changed = !isnan(preset->values[c]) && preset->values[c] != control->initial;
            ck_assert_msg(changed == (strstr(row, setting) != NULL), "%s in %s", setting, row);
        }
    }
}
END_TEST

const char* add_tests(TCase* tests)
{
    warm_serve(tests);
    tcase_add_loop_test(tests, does_its_job, 0, TRIAL_COUNT);
    tcase_add_loop_test(tests, every_plugin_has_every_preset_whole, 0, VARIANTS);
    tcase_add_loop_test(tests, a_preset_lasts_as_long_at_every_rate, 0, 4);
    tcase_add_test(tests, the_longest_preset_learns_between_the_multiples_of_48_khz);
    tcase_add_loop_test(tests, the_bleed_and_feedback_plugins_have_theirs_whole, PLUGIN_BLEED_2,
                        PLUGIN_HUM);
    tcase_add_loop_test(tests, each_of_theirs_does_its_job, 0, 7);
    tcase_add_loop_test(tests, the_manual_has_every_preset, 0, JOBS);
    return "presets";
}
