/* In Ardour, an export cancels. The next one, and that of the reopened session, do so at once. */
#include "host-test/tests/bundle/support/programs.h"
#include "host-test/tests/bundle/support/rig.h"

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

/* The second preset has lookahead: the export lines up only if Ardour makes up for the latency. */
START_TEST(exports_saves_and_reopens)
{
    const char* preset = _i < VARIANTS ? "Speaker echo" : "Noise microphone";
    Scene scene = room_scene(variant(_i % VARIANTS, 48000), SECONDS, white_noise, -20);
    const Plugin* plugin = plugin_for(scene.layout);
    enter_scratch_folder();
    write_inputs("in.wav", &scene);

    /* SSE2 only. On a processor with AVX-512, Ardour 7.3 crashes in exports even without Quell. */
    setenv("ARDOUR_FPU_FLAGS", "15", 1);
    shell("timeout 120 ardour7-lua \"$SOURCE\"/host-test/tests/hosts/ardour.lua %s %u %u %zu '%s'",
          plugin->uri, plugin->primaries, plugin->references, scene.out[0].frames, preset);
    shell("timeout 120 ardour7-export -b float -o \"$PWD\"/reopened.wav session session");
    measure(&scene, "first.wav", -1, 10);
    measure(&scene, "second.wav", 30, INFINITY);
    measure(&scene, "reopened.wav", 30, INFINITY);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, exports_saves_and_reopens, 0, VARIANTS + 1);
    return "Ardour";
}
