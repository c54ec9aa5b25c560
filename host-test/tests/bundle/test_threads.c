/* What hosts do on several threads at once. ThreadSanitizer finds the races that these provoke. */
#include "host-test/tests/bundle/support/jobs.h"
#include "host-test/tests/bundle/support/saving.h"
#include "host-test/tests/bundle/support/screen.h"

#include "host-test/host/urids.h"

#include <dlfcn.h>
#include <limits.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>

enum {
    THREADS = 4
};

typedef struct {
    Instance* instance;
    Scene scene;
    atomic_bool finished;
    pthread_t thread;
} Player;

static void* play_through(void* data)
{
    Player* player = data;
    play(player->instance, &player->scene, 0, duration(&player->scene));
    player->finished = true;
    return NULL;
}

static void launch(Player* player, void* (*routine)(void*))
{
    ck_assert_int_eq(pthread_create(&player->thread, NULL, routine, player), 0);
}

static Scene noise_scene(int which, double seconds)
{
    return job_scene(which, which < VARIANTS ? 16000 : MIN_RATE, seconds);
}

static void* keep_rendering(void* data)
{
    Player* player = data;
    for (uint32_t i = 0; !player->finished && has_display(player->instance); ++i) {
        render(player->instance, 80 + i % 2, 100);
    }
    return NULL;
}

START_TEST(save_and_render_do_not_disturb_run)
{
    const Scene expected = noise_scene(_i, 3);
    play_afresh(&expected);
    Player player = {.instance = start_for(&expected), .scene = retake(expected)};
    pthread_t gui;
    launch(&player, play_through);
    ck_assert_int_eq(pthread_create(&gui, NULL, keep_rendering, &player), 0);
    while (!player.finished) {
        State state = saved(player.instance);
        state_clear(&state);
    }
    pthread_join(player.thread, NULL);
    pthread_join(gui, NULL);
    assert_same_output(&player.scene, &expected);
    instance_free(player.instance);
}
END_TEST

/* LV2 forbids a restore during run(), but not every host knows. Two paths are swapped in and out of
 * a frozen instance, and each save must give exactly one of them. */
START_TEST(a_save_is_never_torn)
{
    const Scene scene = noise_scene(ONE_OF_EACH_JOB[_i], _i ? 5 : 2);
    Instance* teacher = start_for(&scene);
    State paths[2];
    for (int i = 0; i < 2; ++i) {
        play(teacher, &scene, i * duration(&scene) / 2, (i + 1) * duration(&scene) / 2);
        paths[i] = saved(teacher);
    }
    Player player = {.instance = reopened(&scene, &paths[0]), .scene = scene};
    set(player.instance, "adapt", 0);
    launch(&player, play_through);
    for (int i = 0; !player.finished; i = !i) {
        ck_assert_int_eq(instance_restore(player.instance, &paths[i]), LV2_STATE_SUCCESS);
        State state = saved(player.instance);
        assert_same_state(&state, &paths[i]);
        state_clear(&state);
    }
    pthread_join(player.thread, NULL);
    instance_free(player.instance);
    instance_free(teacher);
    state_clear(&paths[0]);
    state_clear(&paths[1]);
}
END_TEST

static void* open_library(int flags)
{
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%s/quell.so", bundle_folder());
    return dlopen(name, RTLD_NOW | flags);
}

/* lilv's own book-keeping is not thread-safe, so this goes straight to the descriptor. */
static void* live_and_die(void* data)
{
    Player* player = data;
    LilvInstance* lilv = player->instance->lilv;
    const LV2_Descriptor* plugin = lilv->lv2_descriptor;
    const Plugin* described = player->instance->plugin;
    for (int life = 0; life < 3; ++life) {
        lilv->lv2_handle =
            plugin->instantiate(plugin, player->scene.layout.rate, "", URID_FEATURES);
        for (uint32_t i = 0; i < described->control_count; ++i) {
            plugin->connect_port(lilv->lv2_handle, described->controls[i].port,
                                 &player->instance->values[i]);
        }
        plugin->activate(lilv->lv2_handle);
        play_through(player);
        plugin->deactivate(lilv->lv2_handle);
        plugin->cleanup(lilv->lv2_handle);
    }
    return NULL;
}

/* Meanwhile the host plans transforms of its own, as Ardour does. */
START_TEST(instances_come_and_go_on_several_threads)
{
    const Scene expected = noise_scene(ONE_OF_EACH_JOB[_i], 0.3);
    Instance* alone = start_for(&expected);
    play(alone, &expected, 0, duration(&expected));
    const Instance controls = *alone;
    instance_free(alone);
    void* library = open_library(RTLD_LOCAL);
    const LV2_Descriptor_Function describe =
        (LV2_Descriptor_Function)dlsym(library, "lv2_descriptor");
    LilvInstance handles[THREADS];
    Instance instances[THREADS];
    Player players[THREADS];
    for (int i = 0; i < THREADS; ++i) {
        handles[i] = (LilvInstance){.lv2_descriptor = describe(plugin_id(&expected))};
        instances[i] = controls;
        instances[i].lilv = &handles[i];
        players[i] = (Player){.instance = &instances[i], .scene = retake(expected)};
        launch(&players[i], live_and_die);
    }
    for (int i = 0; i < THREADS; ++i) {
        noise_scene(MONO, 0.1 * (1 << i));
        pthread_join(players[i].thread, NULL);
        assert_same_output(&players[i].scene, &expected);
    }
    dlclose(library);
}
END_TEST

/* lilv unloads the library with its last instance. The host's FFTW must outlive that. */
START_TEST(unloads_and_reloads)
{
    const Scene expected = noise_scene(MONO, 0.5);
    play_afresh(&expected);
    for (int i = 0; i < 3; ++i) {
        const Scene scene = noise_scene(MONO, 0.5);
        play_afresh(&scene);
        assert_same_output(&scene, &expected);
    }
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, save_and_render_do_not_disturb_run, 0, PLUGIN_COUNT);
    tcase_add_loop_test(tests, a_save_is_never_torn, 0, JOBS);
    tcase_add_loop_test(tests, instances_come_and_go_on_several_threads, 0, JOBS);
    tcase_add_test(tests, unloads_and_reloads);
    return "threads";
}
