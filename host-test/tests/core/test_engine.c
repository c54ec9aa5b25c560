/* The default engine: its depth, its sizes, its instruction sets, and its starts from a path. */
#include "dsp/adapt/subband/bank.h"
#include "dsp/adapt/subband/taper.h"
#include "dsp/base/simd/isa.h"
#include "host-test/tests/support/room_call.h"
#include "host-test/tests/support/suite.h"

#include <stdlib.h>

START_TEST(removes_a_voice_from_a_room)
{
    const Signal x = far_end(8);
    const Call call = call_played(x, in_room(x, 1 + _i), hiss(8));
    ck_assert_double_gt(call_removed(&call, 2, 4), 35);
    ck_assert_double_gt(call_removed(&call, 6, 8), 45);
}
END_TEST

START_TEST(learns_under_a_talker_who_never_stops)
{
    const Signal x = far_end(12);
    const Call call = call_played(x, in_room(x, 1 + _i), near_end(12));
    ck_assert_double_gt(call_removed(&call, 2, 4), 22);
    ck_assert_double_gt(call_removed(&call, 9, 12), 36);
}
END_TEST

START_TEST(works_at_any_rate_and_order)
{
    static const struct {
        double rate;
        uint32_t order;
    } sizes[] = {{8000, 1},      {8000, 65536},  {11025, 7},      {44100, 777},
                 {48000, 65536}, {96000, 30000}, {192000, 16384}, {192000, 100}};
    const double rate = sizes[_i].rate;
    const double seconds = sizes[_i].order / rate > 1 ? 8 + 4 * sizes[_i].order / rate : 3;
    const uint32_t last = (sizes[_i].order - 1) / 4;
    const Signal x = white_noise(rate, seconds, 1);
    Call call = call_make(x, mixed(scaled(x, -3), scaled(delayed(x, last / rate), -16)),
                          scaled(white_noise(rate, seconds, 2), -60));
    call.run.settings.order = sizes[_i].order;
    ck_assert_uint_eq(run_finish(&call.run).taps, sizes[_i].order);
    ck_assert_double_gt(call_removed(&call, seconds - 0.5, seconds), 35);
}
END_TEST

START_TEST(two_references_work_at_the_largest_sizes)
{
    Run run = run_make((Layout){MAX_RATE, 1, 2}, 5);
    run.settings.order = MAX_ORDER_48K;
    run.reference[0] = white_noise(MAX_RATE, 5, 1);
    run.reference[1] = white_noise(MAX_RATE, 5, 2);
    const Signal echo = mixed(delayed(run.reference[0], 0.002), delayed(run.reference[1], 0.005));
    run.primary[0] = echo;
    run_finish(&run);
    ck_assert_double_gt(above_error_db(echo, run.out[0], silence(MAX_RATE, 5), 4.5, 5), 15);
}
END_TEST

static void assert_fits(const Layout* layout, const GeometryBounds* most, uint32_t order)
{
    const Geometry sizes = geometry_for(layout, order);
    const Taper taper = taper_for(&sizes);
    const double top_hz = fmin(sizes.groups * LANES, sizes.hop) / (2 * sizes.hop_s);
    if (sizes.hop < MIN_HOP || sizes.hop > most->hop || sizes.size > most->size ||
        sizes.groups > MAX_GROUPS || sizes.groups * sizes.size > most->lines ||
        taper.taps[sizes.groups] > most->weights ||
        taper.covariance[sizes.groups] > most->covariances ||
        (sizes.taps + ANALYSIS_HOPS) * sizes.hop > layout_history(layout) ||
        top_hz < fmin(20000, layout->rate / 2 - 1)) {
        ck_abort_msg("order %u at %g Hz does not fit", order, layout->rate);
    }
}

START_TEST(every_order_fits_its_memory)
{
    const double rates[] = {MIN_RATE, 11025, 22050, 32000,  48000,
                            64000,    88200, 96000, 176400, MAX_RATE};
    for (size_t i = 0; i < sizeof rates / sizeof *rates; ++i) {
        const Layout layout = {rates[i], 1, 1 + _i};
        const GeometryBounds most = geometry_bounds(&layout, layout_max_order(&layout));
        for (uint32_t order = 1; order <= layout_max_order(&layout); ++order) {
            assert_fits(&layout, &most, order);
        }
    }
}
END_TEST

/* Noise that falls away above 1 kHz, since only the low bands are as long as a hall. */
static Signal rumbling(double rate, double seconds)
{
    const float step = (float)(2 * M_PI * 1000 / rate);
    const Signal x = white_noise(rate, seconds, 1);
    for (int pass = 0; pass < 3; ++pass) {
        for (size_t n = 1; n < x.frames; ++n) {
            x.samples[n] = x.samples[n - 1] + step * (x.samples[n] - x.samples[n - 1]);
        }
    }
    return levelled(x);
}

/* The second arrival lies past the taps that there are at 48 kHz, which would leave it
 * at -10 dB. */
START_TEST(a_hall_is_as_long_at_a_high_rate)
{
    const double rate = 96000;
    const Signal x = rumbling(rate, 12);
    Call call = call_make(x, mixed(x, scaled(delayed(x, 0.8), -10)), silence(rate, 12));
    call.run.settings.order = layout_max_order(&call.run.layout);
    ck_assert_uint_eq(run_finish(&call.run).taps, 131072);
    ck_assert_double_gt(call_removed(&call, 10, 12), 25);
}
END_TEST

static Call played_on(Isa isa)
{
    setenv("QUELL_ISA", isa_name(isa), 1);
    ck_assert_int_eq(isa_select(), isa);
    const Signal x = far_end(3);
    Call call = call_make(x, drifted(delayed(in_room(x, 1), 0.01), 60), hiss(3));
    call.run.settings.nonlinear = true;
    run_finish(&call.run);
    return call;
}

START_TEST(every_instruction_set_gives_what_plain_c_gives)
{
    const Call plain = played_on(ISA_PLAIN);
    ck_assert_double_gt(call_removed(&plain, 2, 3), 20);
    for (Isa isa = ISA_BASELINE; isa < ISA_COUNT; ++isa) {
        if (isa_supported(isa)) {
            const Signal out = played_on(isa).run.out[0];
            ck_assert_double_gt(above_error_db(plain.echo, out, plain.run.out[0], 0, 3), 60);
        }
    }
    unsetenv("QUELL_ISA");
}
END_TEST

/* Begins a call from the path of room 1, with its taps times `gain`. */
static void begin_from_room(Call* call, float gain)
{
    const Signal taps = scaled(room(CALL_RATE, 0.2, 1), 20 * log10((double)gain));
    const Path path = {.rate = CALL_RATE, .length = taps.frames, .taps = {{taps.samples}}};
    canceller_restart(call->run.canceller, &path);
}

START_TEST(a_right_path_outlasts_a_talker_over_a_silent_reference)
{
    const Signal x = mixed(delayed(far_end(6), 3), scaled(white_noise(CALL_RATE, 6, 4), -70));
    Call call = call_make(x, in_room(x, 1), near_end(6));
    begin_from_room(&call, 1);
    run_finish(&call.run);
    ck_assert_double_gt(call_removed(&call, 3, 3.5), 35);
    ck_assert_double_gt(call_removed(&call, 3.5, 6), 33);
}
END_TEST

START_TEST(a_wrong_path_of_any_size_is_left_behind)
{
    const float gains[] = {1e-12F, 1e-3F, 1, 300};
    const Signal x = far_end(10);
    Call call = call_make(x, in_room(x, 2), hiss(10));
    begin_from_room(&call, gains[_i]);
    run_finish(&call.run);
    ck_assert_double_gt(call_removed(&call, 0, 1), -3);
    ck_assert_double_gt(call_removed(&call, 8, 10), 40);
}
END_TEST

START_TEST(a_change_of_order_or_algorithm_keeps_the_path)
{
    const Signal x = white_noise(CALL_RATE, 4, 1);
    Call call = call_make(x, convolved(x, room(CALL_RATE, 0.004, 1)), scaled(hiss(4), -10));
    call.run.settings.order = _i == 0 ? 8192 : 128;
    call.run.settings.algorithm = _i == 2 ? ALGORITHM_RLS : ALGORITHM_SUBBAND;
    run_until(&call.run, 2 * (size_t)CALL_RATE);
    call.run.settings.order = _i == 1 ? 8192 : 128;
    call.run.settings.algorithm = ALGORITHM_SUBBAND;
    run_finish(&call.run);
    for (int quarter = 8; quarter < 16; ++quarter) {
        ck_assert_double_gt(call_removed(&call, quarter / 4.0, (quarter + 1) / 4.0), 30);
    }
}
END_TEST

START_TEST(a_short_memory_costs_depth_under_a_talker)
{
    const Signal x = far_end(8);
    const Call lasting = call_played(x, in_room(x, 1), near_end(8));
    Call brief = call_make(x, lasting.echo, lasting.wanted);
    brief.run.settings.forgetting = 0.5;
    ck_assert_double_eq_tol(run_finish(&brief.run).memory_s, 0.1 / log(2), 1e-6);
    ck_assert_double_gt(call_removed(&lasting, 5, 8), call_removed(&brief, 5, 8) + 6);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, removes_a_voice_from_a_room, 0, 2);
    tcase_add_loop_test(tests, learns_under_a_talker_who_never_stops, 0, 2);
    tcase_add_loop_test(tests, works_at_any_rate_and_order, 0, 8);
    tcase_add_test(tests, two_references_work_at_the_largest_sizes);
    tcase_add_loop_test(tests, every_order_fits_its_memory, 0, 2);
    tcase_add_test(tests, a_hall_is_as_long_at_a_high_rate);
    tcase_add_test(tests, every_instruction_set_gives_what_plain_c_gives);
    tcase_add_test(tests, a_right_path_outlasts_a_talker_over_a_silent_reference);
    tcase_add_loop_test(tests, a_wrong_path_of_any_size_is_left_behind, 0, 4);
    tcase_add_loop_test(tests, a_change_of_order_or_algorithm_keeps_the_path, 0, 3);
    tcase_add_test(tests, a_short_memory_costs_depth_under_a_talker);
    return "engine";
}
