/* The calls that quell.h says are real-time safe, and that the plugins do not make. */
#include "host-test/tests/bundle/watch/watch.h"
#include "host-test/tests/library/live.h"

enum {
    BLOCK = 100,
    ORDER = 8,
};

typedef struct {
    Quell* quell;
    QuellFilter* filters[QUELL_SLIDING_WINDOW + 1];
    int16_t *microphone, *loudspeaker;
    int errors;
} Work;

static void work_through(void* data)
{
    Work* work = data;
    int16_t out[BLOCK];
    for (int n = 0; n < (int)RATE; n += BLOCK) {
        work->errors += quell_playback_s16(work->quell, work->loudspeaker + n, BLOCK) ||
                        quell_capture_s16(work->quell, work->microphone + n, out, BLOCK);
    }
    work->errors += quell_forget(work->quell) || quell_restart(work->quell);
    for (int algorithm = QUELL_RLS; algorithm <= QUELL_SLIDING_WINDOW; ++algorithm) {
        QuellFilter* filter = work->filters[algorithm];
        double x[BLOCK] = {0.1, -0.2, 0.05};
        double weights[ORDER];
        work->errors += quell_filter_set(filter, "lambda", 0.99) ||
                        quell_filter_process(filter, x, x, NULL, BLOCK) ||
                        quell_filter_weights(filter, weights) ||
                        quell_filter_restart(filter, weights);
    }
}

START_TEST(they_neither_allocate_nor_lock_nor_call_the_system)
{
    const Layout layout = {RATE, 1, 1};
    const Scene scene = room_scene(layout, 1, white_noise, -INFINITY);
    Work work = {small_echo(layout), .microphone = quantize(scene.primary, 1),
                 .loudspeaker = quantize(scene.reference, 1)};
    assert_ok(quell_split(work.quell, (uint32_t)RATE));
    for (int algorithm = QUELL_RLS; algorithm <= QUELL_SLIDING_WINDOW; ++algorithm) {
        assert_ok(quell_filter_new(&work.filters[algorithm], algorithm, ORDER, 1));
    }
    const Offences offences = watch(work_through, &work);
    ck_assert_int_eq(work.errors, 0);
    ck_assert_int_eq(offences.allocations, 0);
    ck_assert_int_eq(offences.locks, 0);
    ck_assert_int_eq(offences.system_calls, 0);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, they_neither_allocate_nor_lock_nor_call_the_system);
    return "library in real time";
}
