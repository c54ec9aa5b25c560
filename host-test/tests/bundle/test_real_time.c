/* What the audio thread calls never allocates, locks, enters the kernel or faults a page. */
#include "host-test/tests/bundle/support/jobs.h"
#include "host-test/tests/bundle/support/screen.h"
#include "host-test/tests/bundle/watch/watch.h"

#include "dsp/base/settings.h"
#include "host-test/host/state.h"

#include <fenv.h>
#include <float.h>
#include <malloc.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#ifdef __SSE__
#include <xmmintrin.h>
#endif

static void offend(void* untouched)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    void* volatile memory = malloc(1);
    free(memory);
    pthread_mutex_lock(&lock);
    pthread_mutex_unlock(&lock);
    getppid();
    *(volatile char*)untouched = 1;
}

START_TEST(the_watch_sees_each_offence)
{
    void* page = mmap(NULL, 1, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    const Offences seen = watch(offend, page);
    ck_assert(seen.allocations > 0 && seen.locks > 0);
    ck_assert(seen.system_calls > 0 && seen.page_faults > 0);
}
END_TEST

enum {
    STACK_LIMIT = 32000 /* bytes */
};

typedef struct {
    Instance* instance;
    Scene scene;
    double time;
} Performance;

static void change(Performance* performance, const char* symbol, float value, double seconds)
{
    set(performance->instance, symbol, value);
    play(performance->instance, &performance->scene, performance->time,
         performance->time + seconds);
    performance->time += seconds;
}

/* Takes each control to both ends of its range, and back. */
static void move_each_control(Performance* performance)
{
    const Plugin* plugin = performance->instance->plugin;
    for (const ControlPort* port = plugin->controls; !port->output; ++port) {
        const float before = instance_get(performance->instance, port->symbol);
        change(performance, port->symbol, port->maximum, 0.15);
        change(performance, port->symbol, port->minimum, 0.1);
        change(performance, port->symbol, before, 0.05);
    }
}

static void move_echo_controls(Performance* performance)
{
    for (int value = 1; value >= 0; --value) {
        const char* const symbols[] = {"nonlinear", "suppress", "lookahead",
                                       "distant",   "monitor",  "reset"};
        const char* const inverted[] = {"adapt", "align", "protect", "enabled"};
        for (size_t i = 0; i < sizeof symbols / sizeof *symbols; ++i) {
            change(performance, symbols[i], (float)(30 * value), 0.05);
        }
        for (size_t i = 0; i < sizeof inverted / sizeof *inverted; ++i) {
            change(performance, inverted[i], (float)!value, 0.02);
        }
    }
    for (int order = 1; order <= MAX_ORDER_48K; order *= 4) {
        change(performance, "order", (float)order, 0.1);
    }
    for (int algorithm = ALGORITHM_COUNT - 1; algorithm >= 0; --algorithm) {
        change(performance, "algorithm", (float)algorithm, 0.02);
    }
}

static void move_everything(void* data)
{
    Performance* performance = data;
    const bool echo = performance->scene.layout.references > 0;
    reactivate(performance->instance);
    change(performance, "adapt", 1, echo ? 1.5 : 3);
    if (echo) {
        move_echo_controls(performance);
    } else {
        move_each_control(performance);
    }
    reactivate(performance->instance);
    change(performance, "adapt", 1, 0.1);
}

/* An echo is late enough to need aligning, and a loop loud enough to howl. */
static Scene demanding_scene(PluginId id)
{
    if (id >= PLUGIN_UNREFERENCED) {
        return id == PLUGIN_FEEDBACK ? loop_scene(white_noise(16000, 6, 1), 10)
                                     : job_scene(id, 16000, 6);
    }
    Scene scene = room_scene(variant(id, 48000), 4, white_noise, -20);
    scene.primary[0] = delayed(scene.primary[0], 0.4);
    return scene;
}

static Performance stage(PluginId id, Scene scene)
{
    Instance* instance = make_plugin(id, scene.layout.rate, NULL);
    instance_set(instance, "length", 64);
    instance_activate(instance);
    return (Performance){instance, scene, 0};
}

/* The first performance brings the code into memory. The second has the first one's state to take
 * up, and a window's tap to fill. */
START_TEST(run_and_activate_are_real_time_safe)
{
    const Scene scene = demanding_scene(_i);
    Performance first = stage(_i, scene);
    Performance second = stage(_i, scene);
    State state = {0};
    look(first.instance);
    Offences seen = watch(move_everything, &first);
    ck_assert_int_eq(seen.allocations + seen.locks + seen.system_calls, 0);

    ck_assert_int_lt(seen.stack_bytes, STACK_LIMIT);
    ck_assert_int_eq(instance_save(first.instance, &state), LV2_STATE_SUCCESS);
    ck_assert_int_eq(instance_restore(second.instance, &state), LV2_STATE_SUCCESS);
    look(second.instance);
    seen = watch(move_everything, &second);
    ck_assert_int_eq(seen.allocations, 0);
    ck_assert_int_eq(seen.locks, 0);
    ck_assert_int_eq(seen.system_calls, 0);
    ck_assert_int_eq(seen.page_faults, 0);
    state_clear(&state);
    instance_free(first.instance);
    instance_free(second.instance);
}
END_TEST

static bool flushes_denormals(void)
{
    volatile float tiny = FLT_MIN;
    tiny /= 2;
    return tiny == 0;
}

START_TEST(leaves_the_floating_point_mode_as_it_was)
{
    const Scene scene = job_scene(ONE_OF_EACH_JOB[_i / 2], 16000, 0.2);
    const int rounding = _i % 2 ? FE_TOWARDZERO : FE_TONEAREST;
    fesetround(rounding);
#ifdef __SSE__
    _MM_SET_FLUSH_ZERO_MODE(_i % 2 ? _MM_FLUSH_ZERO_ON : _MM_FLUSH_ZERO_OFF);
    const unsigned mode = _mm_getcsr() & ~_MM_EXCEPT_MASK;
#endif
    const bool flushing = flushes_denormals();
    play_afresh(&scene);
    ck_assert_int_eq(fegetround(), rounding);
    ck_assert(flushes_denormals() == flushing);
#ifdef __SSE__
    ck_assert_uint_eq(_mm_getcsr() & ~_MM_EXCEPT_MASK, mode);
#endif
}
END_TEST

static size_t heap_bytes(void)
{
    const struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

START_TEST(a_mono_instance_fits_in_32_megabytes)
{
    const Layout layout = variant(MONO, _i ? MAX_RATE : 48000);
    plugin_for(layout);
    const size_t before = heap_bytes();
    Instance* instance = start(layout);
    ck_assert_uint_gt(heap_bytes() - before, sizeof(float) * MAX_ORDER_48K);
    ck_assert_uint_le(heap_bytes() - before, 32000000);
    instance_free(instance);
}
END_TEST

/* With a session's paths restored into it. */
START_TEST(four_microphones_fit_in_60_megabytes_and_eight_in_200)
{
    const PluginId id = _i ? PLUGIN_BLEED_8 : PLUGIN_BLEED_4;
    const Scene scene = job_scene(id, MIN_RATE, 1);
    Instance* teacher = start_trained(&scene);
    State state = {0};
    instance_deactivate(teacher);
    ck_assert_int_eq(instance_save(teacher, &state), LV2_STATE_SUCCESS);

    const size_t before = heap_bytes();
    Instance* instance = make_plugin(id, 48000, NULL);
    ck_assert_int_eq(instance_restore(instance, &state), LV2_STATE_SUCCESS);
    ck_assert_uint_le(heap_bytes() - before, _i ? 200000000 : 60000000);
    instance_free(instance);
    instance_free(teacher);
    state_clear(&state);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, the_watch_sees_each_offence);
    tcase_add_loop_test(tests, run_and_activate_are_real_time_safe, 0, PLUGIN_COUNT);
    tcase_add_loop_test(tests, leaves_the_floating_point_mode_as_it_was, 0, 2 * JOBS);
    tcase_add_loop_test(tests, a_mono_instance_fits_in_32_megabytes, 0, 2);
    tcase_add_loop_test(tests, four_microphones_fit_in_60_megabytes_and_eight_in_200, 0, 2);
    return "real time";
}
