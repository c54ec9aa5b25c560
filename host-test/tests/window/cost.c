/* A benchmark, and no test: the share of a core that an open window takes on the host's thread. */
#include "host-test/tests/bundle/support/jobs.h"
#include "host-test/tests/window/support/frame.h"

#include <stdio.h>
#include <time.h>

static const double RATE = 48000;
static const double SCENE_S = 14;
static const double FULL_S = 8;    /* by when the history is */
static const double IDLE_S = 0.04; /* as often as Ardour calls */

static double seconds_on(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double share_of(Desk desk, const Scene* scene, float scale)
{
    static Frame frame;
    Instance* instance = start_for(scene);
    frame_open(&frame, desk, instance, (FrameOptions){.scale = scale});
    double spent_s = 0;
    for (int turn = 0; turn < lround(SCENE_S / IDLE_S); ++turn) {
        play(instance, scene, turn * IDLE_S, (turn + 1) * IDLE_S);
        frame_tell(&frame, "status", instance_get(instance, "status"));
        const bool counts = turn * IDLE_S >= FULL_S;
        const double before_s = seconds_on(CLOCK_THREAD_CPUTIME_ID);
        nanosleep(&(struct timespec){.tv_nsec = lround(1e9 * IDLE_S) / (counts ? 1 : 4)}, NULL);
        frame_idle(&frame, 0);
        spent_s += counts * (seconds_on(CLOCK_THREAD_CPUTIME_ID) - before_s);
    }
    frame_close(&frame);
    instance_free(instance);
    return spent_s / (SCENE_S - FULL_S);
}

START_TEST(print_the_shares)
{
    const Desk desk = desk_start();
    const PluginId plugins[] = {PLUGIN_MONO, PLUGIN_BLEED_8};
    for (int i = 0; i < 2; ++i) {
        const Scene scene = i ? job_scene(plugins[i], RATE, SCENE_S)
                              : room_scene(variant(MONO, RATE), SCENE_S, voice, -20);
        printf("%s: %.1f%% at 1x", plugin_of(plugins[i])->uri, 100 * share_of(desk, &scene, 1));
        printf(", %.1f%% at 2x\n", 100 * share_of(desk, &scene, 2));
    }
    desk_stop(desk);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, print_the_shares);
    return "the window's cost";
}
