/* In Ardour, an export cancels. The next one, and that of the reopened session, do so at once. */
#include "host-test/tests/bundle/support/jobs.h"
#include "host-test/tests/bundle/support/programs.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const double SECONDS = 6;
static const double FADE_IN_S = 0.01; /* Ardour's own, of each track */
static const double OPENING_S = 0.1;

/* Ardour pans a mono track to the middle, at -3 dB on each side. */
static void measure(Scene* scene, const char* file, double opening_above_db,
                    double opening_below_db)
{
    for (uint32_t p = 0; p < scene->layout.primaries; ++p) {
        scene->out[p] = scaled(read_sound(file, p), scene->layout.primaries == 1 ? 3 : 0);
    }
    const double opening = removed_db(scene, FADE_IN_S, OPENING_S);
    const double end = removed_db(scene, SECONDS - 1, SECONDS);
    fprintf(stderr, "%s, %s: %.1f dB removed at the start, %.1f dB at the end\n",
            plugin_for(scene->layout)->uri, file, opening, end);
    ck_assert(opening > opening_above_db && opening < opening_below_db);
    ck_assert_double_gt(end, 30);
}

/* Runs a script on the scene, and then exports the session that it saved. */
static void drive(const Scene* scene, const char* script, const char* arguments)
{
    enter_scratch_folder();
    write_inputs("in.wav", scene);

    /* SSE2 only. On a processor with AVX-512, Ardour 7.3 crashes in exports even without Quell. */
    setenv("ARDOUR_FPU_FLAGS", "15", 1);
    shell("timeout 120 ardour7-lua \"$SOURCE\"/host-test/tests/hosts/%s %s", script, arguments);
    shell("timeout 120 ardour7-export -b float -o \"$PWD\"/reopened.wav session session");
}

/* The second preset has lookahead: the export lines up only if Ardour makes up for the latency. */
START_TEST(exports_saves_and_reopens)
{
    const char* preset = _i < VARIANTS ? "Speaker echo" : "Noise microphone";
    Scene scene = room_scene(variant(_i % VARIANTS, 48000), SECONDS, white_noise, -20);
    const Plugin* plugin = plugin_for(scene.layout);
    char arguments[128];
    snprintf(arguments, sizeof arguments, "%s %u %u %zu '%s'", plugin->uri, plugin->primaries,
             plugin->references, scene.out[0].frames, preset);
    drive(&scene, "ardour.lua", arguments);
    measure(&scene, "first.wav", -1, 10);
    measure(&scene, "second.wav", 30, INFINITY);
    measure(&scene, "reopened.wav", 30, INFINITY);
}
END_TEST

/* Each of three people has 2 s alone, and then they talk over each other, two at a time. */
static Scene podcast(double seconds)
{
    Signal voices[3];
    for (int v = 0; v < 3; ++v) {
        voices[v] = voice(48000, seconds, 1 + (uint64_t)v);
        for (size_t n = 0; n < voices[v].frames; ++n) {
            const int turn = (int)(n / 96000);
            voices[v].samples[n] *= (float)(turn < 3 ? turn == v : turn % 3 != v);
        }
    }
    return table_scene(voices, 3, 0.25);
}

START_TEST(the_podcast_recipe_works)
{
    const char* const files[] = {"first.wav", "second.wav", "reopened.wav"};
    Scene scene = podcast(24);
    drive(&scene, "ardour-podcast.lua", "1152000");
    for (int i = 0; i < 3; ++i) {
        for (uint32_t v = 0; v < 3; ++v) {
            scene.out[v] = read_sound(files[i], v);
        }
        const double opening = removed_db(&scene, FADE_IN_S, 6);
        const double end = removed_db(&scene, 18, 23.9);
        fprintf(stderr, "podcast, %s: %.1f dB removed in the first turns, %.1f dB at the end\n",
                files[i], opening, end);
        ck_assert_double_gt(end, 20);
        ck_assert(i == 0 ? opening < 15 : opening > 20);
    }
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, exports_saves_and_reopens, 0, VARIANTS + 1);
    tcase_add_test(tests, the_podcast_recipe_works);
    return "Ardour";
}
