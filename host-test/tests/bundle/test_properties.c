/* Whatever a host does, in any legal order, the output stays bounded and cancellation returns.
 *
 * A test's index is its seed. $QUELL_SEEDS sets how many run. */
#include "host-test/tests/bundle/support/jobs.h"
#include "host-test/tests/bundle/support/saving.h"
#include "host-test/tests/bundle/support/screen.h"
#include "host-test/tests/bundle/support/warm.h"

#include "dsp/base/settings.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum {
    SEEDS = 12,
    MOVES = 120,
    MAX_BLOCK = 20000, /* frames */
};

/* The inputs stay under 1. An unprotected filter may diverge, and is then held to this. */
static const double BOUND = 100;

typedef struct {
    uint64_t seed;
    Instance* instance;
    Scene scene;
    State state;
    size_t position; /* in the scene */
} Host;

static uint32_t pick(Host* host, uint32_t choices)
{
    return (uint32_t)(choices * random_uniform(&host->seed));
}

static void move_a_control(Host* host)
{
    const Plugin* plugin = host->instance->plugin;
    const uint32_t index = pick(host, plugin->control_count);
    const ControlPort* port = &plugin->controls[index];
    const float part = (float)random_uniform(&host->seed);
    const float within = port->minimum + (port->maximum - port->minimum) * part;
    const float values[] = {
        port->minimum, port->maximum, port->initial, within,  within, within * part * part * part,
        -within,       NAN,           INFINITY,      -FLT_MAX};
    host->instance->values[index] = values[pick(host, sizeof values / sizeof *values)];
}

static uint32_t pick_block(Host* host)
{
    const uint32_t limits[] = {1, 3, 100, 100, 600, 600, 600, 2000};
    return pick(host, 40) == 0 ? 8192 + pick(host, MAX_BLOCK - 8192)
                               : pick(host, limits[pick(host, 8)]);
}

/* Mostly its own buffer, or else none or one that another port may have too. */
static float* pick_buffer(Host* host, float* own, float* shared)
{
    const uint32_t choice = pick(host, 12);
    return choice == 0 ? NULL : choice == 1 ? shared : own;
}

static void assert_readings_in_range(const Instance* instance)
{
    for (uint32_t i = 0; i < instance->plugin->control_count; ++i) {
        const ControlPort* port = &instance->plugin->controls[i];
        const float value = instance->values[i];
        if (port->output && !(value >= port->minimum && value <= port->maximum)) {
            ck_abort_msg("%s is %g", port->symbol, value);
        }
    }
}

static void run_a_block(Host* host)
{
    static float shared[MAX_BLOCK];
    const Scene* scene = &host->scene;
    const uint32_t frames = pick_block(host);
    const size_t at = host->position + frames <= scene->out[0].frames ? host->position : 0;
    float* primary[MAX_STAGE_CHANNELS] = {0};
    float* reference[MAX_CHANNELS] = {0};
    float* out[MAX_STAGE_CHANNELS] = {0};
    for (uint32_t n = 0; n < frames; ++n) {
        shared[n] = scene->primary[0].samples[at + n];
    }
    for (uint32_t r = 0; r < scene->layout.references; ++r) {
        reference[r] = pick_buffer(host, scene->reference[r].samples + at, shared);
    }
    for (uint32_t p = 0; p < scene->layout.primaries; ++p) {
        primary[p] = pick_buffer(host, scene->primary[p].samples + at, shared);
        out[p] = pick_buffer(host, scene->out[p].samples + at, shared);
    }
    instance_activate(host->instance);
    instance_run(host->instance, primary, reference, out, frames);
    for (uint32_t p = 0; p < scene->layout.primaries; ++p) {
        ck_assert_double_le(largest((Signal){out[p], out[p] ? frames : 0, 0}), BOUND);
    }
    assert_readings_in_range(host->instance);
    host->position = at + frames;
}

static void make_a_move(Host* host)
{
    const uint32_t move = pick(host, 24);
    if (move == 0) {
        instance_deactivate(host->instance);
    } else if (move == 1) {
        instance_activate(host->instance);
    } else if (move == 2) {
        ck_assert_int_eq(instance_save(host->instance, &host->state), LV2_STATE_SUCCESS);
    } else if (move == 3) {
        ck_assert_int_eq(instance_restore(host->instance, &host->state), LV2_STATE_SUCCESS);
    } else if (move == 4 && has_display(host->instance)) {
        render(host->instance, pick(host, 200), pick(host, 200));
    } else if (move == 5 && plugin_control(host->instance->plugin, "algorithm")) {
        set(host->instance, "algorithm", (float)pick(host, ALGORITHM_COUNT));
    } else if (move < 14) {
        move_a_control(host);
    } else {
        run_a_block(host);
    }
}

/* Leaves the scene played once more, with default controls but for the length. */
static void endure(Host* host)
{
    host->instance = make_plugin(plugin_id(&host->scene), host->scene.layout.rate, NULL);
    for (int i = 0; i < MOVES; ++i) {
        make_a_move(host);
    }

    Instance* instance = host->instance;
    for (uint32_t i = 0; i < instance->plugin->control_count; ++i) {
        instance->values[i] = instance->plugin->controls[i].initial;
    }
    make_small(instance, host->scene.layout.rate);
    instance_set(instance, "order", 2048);
    instance_activate(instance);
    play(instance, &host->scene, 0, duration(&host->scene));
    instance_free(instance);
    state_clear(&host->state);
}

static const double RATES[] = {MIN_RATE, 11025, 16000, 22050};

START_TEST(an_echo_plugin_survives_a_random_host)
{
    Host host = {(uint64_t)_i, .scene = job_scene(_i % VARIANTS, RATES[_i % 4], 6)};
    endure(&host);
    ck_assert_double_gt(removed_db(&host.scene, 5, 6), 25);
}
END_TEST

START_TEST(every_other_plugin_does)
{
    const PluginId id = PLUGIN_UNREFERENCED + _i % (PLUGIN_COUNT - PLUGIN_UNREFERENCED);
    const Expectation expected = expectation(id);
    const double settled_s = expected.learned_s + 3;
    const double end_s = settled_s + fmax(1, expected.opening_s);
    Host host = {(uint64_t)_i, .scene = job_scene(id, RATES[_i % 2], end_s)};
    endure(&host);
    ck_assert_double_gt(removed_db(&host.scene, settled_s, end_s), expected.removed_db);
}
END_TEST

const char* add_tests(TCase* tests)
{
    warm_serve(tests);
    const char* text = getenv("QUELL_SEEDS");
    const int seeds = text ? atoi(text) : SEEDS;
    tcase_add_loop_test(tests, an_echo_plugin_survives_a_random_host, 0, seeds);
    tcase_add_loop_test(tests, every_other_plugin_does, 0, (seeds + 1) / 2);
    return "properties";
}
