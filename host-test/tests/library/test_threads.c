/* The calls that quell.h lets overlap, on threads of their own. `make test-threads` runs this under
 * the thread sanitizer. */
#include "host-test/tests/library/live.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

enum {
    BLOCK = 80,
    BLOCKS = 400,
    AHEAD = 4, /* blocks that the sound card holds */
};

/* The counts are read and written relaxed, so that they hide no race from the sanitizer. */
typedef struct {
    Quell* quell;
    Scene scene;
    atomic_int played, captured, errors;
} Call;

static int count_of(atomic_int* count)
{
    return atomic_load_explicit(count, memory_order_relaxed);
}

static void add(atomic_int* count, int amount)
{
    atomic_fetch_add_explicit(count, amount, memory_order_relaxed);
}

static void await(atomic_int* count, int least)
{
    while (count_of(count) < least) {
        nanosleep(&(struct timespec){.tv_nsec = 50000}, NULL);
    }
}

static void* play_back(void* data)
{
    Call* call = data;
    for (int b = 0; b < BLOCKS + AHEAD; ++b) {
        await(&call->captured, b - AHEAD + 1);
        const float* block = call->scene.reference[0].samples + b * BLOCK;
        add(&call->errors, quell_playback(call->quell, &block, BLOCK) != QUELL_OK);
        add(&call->played, 1);
    }
    return NULL;
}

/* It loads only early on, since each load restarts the job. */
static void* meddle(void* data)
{
    Call* call = data;
    for (int b = 0; b < BLOCKS; b += 10) {
        await(&call->captured, b);
        void* state = NULL;
        size_t size = 0;
        double status = 0;
        const bool early = count_of(&call->captured) < BLOCKS / 10;
        add(&call->errors,
            quell_set(call->quell, "step", 0.1 + b % 3 * 0.1) ||
                quell_get(call->quell, "status", &status) ||
                quell_save(call->quell, &state, &size) ||
                (early && (quell_forget(call->quell) || quell_load(call->quell, state, size))));
        free(state);
    }
    return NULL;
}

START_TEST(playback_capture_and_control_overlap)
{
    const Layout layout = {RATE, 1, 1};
    Call call = {small_echo(layout), .scene = room_scene(layout, 5, white_noise, -INFINITY)};
    assert_ok(quell_split(call.quell, 2 * AHEAD * BLOCK));
    pthread_t threads[2];
    ck_assert_int_eq(pthread_create(&threads[0], NULL, play_back, &call), 0);
    ck_assert_int_eq(pthread_create(&threads[1], NULL, meddle, &call), 0);
    for (int b = 0; b < BLOCKS; ++b) {
        await(&call.played, b + 1);
        const float* in = call.scene.primary[0].samples + b * BLOCK;
        float* out = call.scene.out[0].samples + b * BLOCK;
        assert_ok(quell_capture(call.quell, &in, &out, BLOCK));
        add(&call.captured, 1);
    }
    pthread_join(threads[0], NULL);
    pthread_join(threads[1], NULL);
    ck_assert_int_eq(count_of(&call.errors), 0);

    /* The threads' timing decides when the queue settles, so any half second will do. */
    double best = 0;
    for (int half = 2; half < 8; ++half) {
        best = fmax(best, removed_db(&call.scene, 0.5 * half, 0.5 * half + 0.5));
    }
    ck_assert_double_gt(best, 20);
    quell_free(call.quell);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, playback_capture_and_control_overlap);
    return "library's threads";
}
