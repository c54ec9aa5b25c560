/* Playback and capture apart, on made-up sound cards whose timing one thread acts out. */
#include "host-test/tests/library/live.h"

static const Layout MONO = {RATE, 1, 1};

typedef struct {
    uint32_t playback, capture; /* frames in a block */
    double ahead_s;             /* by which a block is queued before its first frame sounds */
    double jitter_s;            /* the most by which a thread wakes late */
    double ppm;                 /* by which the capture clock is fast */
    double begins_s;            /* when capture does */
    double lost_from_s, lost_s; /* capture drops these frames */
    double stall_at_s;          /* one block of playback comes just in time, and no earlier */
} Devices;

typedef struct {
    Devices devices;
    Scene scene; /* in the capture clock, but for the reference */
    Quell* quell;
    size_t played, captured; /* frames */
    int refused;             /* blocks of playback */
} Call;

static void play_block(Call* call)
{
    const float* block = call->scene.reference[0].samples + call->played;
    call->refused += quell_playback(call->quell, &block, call->devices.playback) != QUELL_OK;
    call->played += call->devices.playback;
}

static void capture_block(Call* call)
{
    const Devices* devices = &call->devices;
    const double time = (double)call->captured / RATE;
    const bool lost = time >= devices->lost_from_s && time < devices->lost_from_s + devices->lost_s;
    const float* in = call->scene.primary[0].samples + call->captured;
    float* out = call->scene.out[0].samples + call->captured;
    if (time >= devices->begins_s && !lost) {
        ck_assert(quell_capture(call->quell, &in, &out, devices->capture) == QUELL_OK);
    }
    call->captured += devices->capture;
}

static Call called(Devices devices, double seconds)
{
    Scene scene = room_scene(MONO, seconds + 1, voice, -INFINITY);
    if (devices.ppm != 0) {
        scene =
            mono_scene(scene.reference[0], drifted(scene.echo[0], devices.ppm), scene.wanted[0]);
    }
    Call call = {devices, scene, .quell = small_echo(MONO)};
    assert_ok(quell_split(call.quell, (uint32_t)RATE));
    uint64_t seed = 1;
    double late[2] = {0};
    while (call.captured < frames_in(&scene, seconds)) {
        const double plays = (double)call.played / RATE - devices.ahead_s + late[0];
        const double captures =
            (double)(call.captured + devices.capture) / RATE / (1 + 1e-6 * devices.ppm) + late[1];
        (plays <= captures ? play_block : capture_block)(&call);
        late[plays > captures] = devices.jitter_s * random_uniform(&seed);
        if (call.played == frames_in(&scene, devices.stall_at_s)) {
            late[0] = devices.ahead_s;
        }
    }
    quell_free(call.quell);
    return call;
}

static void assert_cancels(Devices devices, double from, double to)
{
    const Call call = called(devices, to);
    ck_assert_double_gt(removed_db(&call.scene, from, to), 30);
}

/* For devices that are bound to make the lag jump now and then. */
static int good_seconds(const Call* call, int from, int to)
{
    int good = 0;
    for (int second = from; second < to; ++second) {
        good += removed_db(&call->scene, second, second + 1) > 25;
    }
    return good;
}

START_TEST(cancels_whatever_the_blocks_and_their_jitter)
{
    static const Devices cases[] = {{80, 80, 0.02, .jitter_s = 0.015},
                                    {1024, 37, 0.15, .jitter_s = 0.02},
                                    {30, 700, 0.01, .jitter_s = 0.005},
                                    {160, 160, 0.4, .jitter_s = 0.1}};
    const Call call = called(cases[_i], 12);
    ck_assert_int_ge(good_seconds(&call, 4, 12), 6);
}
END_TEST

START_TEST(one_late_block_does_not_cost_the_path)
{
    assert_cancels((Devices){80, 80, 0.025, .stall_at_s = 4}, 4.2, 5);
}
END_TEST

/* A plain queue would hand over references that are older than their echo. */
START_TEST(cancels_when_capture_begins_late)
{
    const double begins_s = _i ? 2 : 0.5;
    const Call call = called((Devices){80, 80, 0.025, .begins_s = begins_s}, begins_s + 3);
    ck_assert_int_eq(call.refused > 0, begins_s > 1);
    ck_assert_double_gt(removed_db(&call.scene, begins_s + 1.5, begins_s + 3), 25);
}
END_TEST

START_TEST(recovers_when_capture_loses_frames)
{
    assert_cancels((Devices){80, 80, 0.025, .lost_from_s = 3, .lost_s = 0.2}, 7, 8);
}
END_TEST

/* The clocks part by 32 ms, which is more than the lag that the devices begin with. */
START_TEST(goes_on_cancelling_as_the_clocks_drift_apart)
{
    const Call call = called((Devices){80, 80, 0.012, .ppm = _i ? 800 : -800}, 40);
    ck_assert_int_ge(good_seconds(&call, 30, 40), 7);
}
END_TEST

/* The queue is just large enough, and no multiple of the block, so that its ring is cut anywhere.
 */
START_TEST(in_step_it_gives_the_bits_of_one_call)
{
    enum {
        BLOCK = 100
    };
    const Layout layout = {RATE, 1, 2};
    const Scene scene = room_scene(layout, 1, white_noise, -INFINITY);
    const int16_t* references = quantize(scene.reference, 2);
    int16_t* whole = quantize(scene.primary, 1);
    int16_t* apart = quantize(scene.primary, 1);
    Quell* quell = small_echo(layout);
    assert_ok(quell_process_s16(quell, whole, references, whole, (uint32_t)RATE));
    quell_free(quell);
    quell = small_echo(layout);
    assert_ok(quell_split(quell, BLOCK + 7));
    for (int n = 0; n < (int)RATE; n += BLOCK) {
        assert_ok(quell_playback_s16(quell, references + 2 * n, BLOCK));
        assert_ok(quell_capture_s16(quell, apart + n, apart + n, BLOCK));
    }
    ck_assert_mem_eq(whole, apart, sizeof(int16_t) * RATE);
    quell_free(quell);
}
END_TEST

START_TEST(without_playback_the_microphone_passes)
{
    const Scene scene = room_scene(MONO, 1, voice, 0);
    const float* in = scene.primary[0].samples;
    float* out = scene.out[0].samples;
    Quell* quell = small_echo(MONO);
    assert_gives(quell_capture(quell, &in, &out, 1), QUELL_ERROR_NO_QUEUE);
    assert_gives(quell_playback(quell, &in, 1), QUELL_ERROR_NO_QUEUE);
    assert_gives(quell_split(quell, 0), QUELL_ERROR_RANGE);
    assert_ok(quell_split(quell, 100));
    assert_ok(quell_playback(quell, &in, 100));
    assert_gives(quell_playback(quell, &in, 1), QUELL_ERROR_FULL);
    assert_ok(quell_capture(quell, &in, &out, (uint32_t)RATE));
    assert_same_signal(scene.out[0], scene.primary[0]);
    quell_free(quell);

    assert_ok(quell_new(&quell, QUELL_HUM, RATE, 1, 0));
    assert_gives(quell_split(quell, 100), QUELL_ERROR_CHANNELS);
    quell_free(quell);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, cancels_whatever_the_blocks_and_their_jitter, 0, 4);
    tcase_add_loop_test(tests, cancels_when_capture_begins_late, 0, 2);
    tcase_add_test(tests, one_late_block_does_not_cost_the_path);
    tcase_add_test(tests, recovers_when_capture_loses_frames);
    tcase_add_loop_test(tests, goes_on_cancelling_as_the_clocks_drift_apart, 0, 2);
    tcase_add_test(tests, in_step_it_gives_the_bits_of_one_call);
    tcase_add_test(tests, without_playback_the_microphone_passes);
    return "playback and capture apart";
}
