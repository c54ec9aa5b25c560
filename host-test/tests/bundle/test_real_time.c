/* What the audio thread calls never allocates, locks, enters the kernel or faults a page. */
#include "host-test/tests/bundle/support/rig.h"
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

static void move_everything(void* data)
{
    Performance* performance = data;
    reactivate(performance->instance);
    change(performance, "adapt", 1, 1.5);
    for (int value = 1; value >= 0; --value) {
        const char* const symbols[] = {"nonlinear", "suppress", "lookahead", "monitor", "reset"};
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
    reactivate(performance->instance);
    change(performance, "adapt", 1, 0.1);
}

/* The first performance brings the code into memory. The second has the first one's state to take
 * up, and an echo that is late enough to need aligning. */
START_TEST(run_and_activate_are_real_time_safe)
{
    Scene scene = room_scene(variant(_i, 48000), 4, white_noise, -20);
    scene.primary[0] = delayed(scene.primary[0], 0.4);
    Performance first = {start(scene.layout), scene, 0};
    Performance second = {start(scene.layout), scene, 0};
    State state = {0};
    Offences seen = watch(move_everything, &first);
    ck_assert_int_eq(seen.allocations + seen.locks + seen.system_calls, 0);

    ck_assert_int_eq(instance_save(first.instance, &state), LV2_STATE_SUCCESS);
    ck_assert_int_eq(instance_restore(second.instance, &state), LV2_STATE_SUCCESS);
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
    const Scene scene = room_scene(variant(MONO, 16000), 0.2, white_noise, 0);
    const int rounding = _i ? FE_TOWARDZERO : FE_TONEAREST;
    fesetround(rounding);
#ifdef __SSE__
    _MM_SET_FLUSH_ZERO_MODE(_i ? _MM_FLUSH_ZERO_ON : _MM_FLUSH_ZERO_OFF);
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

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, the_watch_sees_each_offence);
    tcase_add_loop_test(tests, run_and_activate_are_real_time_safe, 0, VARIANTS);
    tcase_add_loop_test(tests, leaves_the_floating_point_mode_as_it_was, 0, 2);
    tcase_add_loop_test(tests, a_mono_instance_fits_in_32_megabytes, 0, 2);
    return "real time";
}
