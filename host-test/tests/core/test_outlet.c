/* The suppressor in its place in the canceller: latency, channels, algorithms and switching. */
#include "host-test/tests/support/run.h"
#include "host-test/tests/support/suite.h"

#include <string.h>

static const double RATE = 16000;
static const double RATES[] = {8000, 8199, 22050, 44100, 48000, 176400, 192000};

/* Loudspeakers that clip, so that subtraction leaves much. */
static Run distorted_call(Layout layout, double seconds, double suppress_db)
{
    Run take = run_make(layout, seconds);
    take.settings.order = 1024;
    take.settings.suppress_db = suppress_db;
    for (uint32_t p = 0; p < layout.primaries; ++p) {
        take.primary[p] = scaled(white_noise(layout.rate, seconds, p + 1), -70);
    }
    for (uint32_t r = 0; r < layout.references; ++r) {
        take.reference[r] = voice(layout.rate, seconds, r + 3);
        const Signal played = scaled(take.reference[r], 0);
        for (size_t n = 0; n < played.frames; ++n) {
            played.samples[n] = tanhf(5 * played.samples[n]) / 5;
        }
        for (uint32_t p = 0; p < layout.primaries; ++p) {
            const Signal path = room(layout.rate, 0.005, 2 * p + r + 5);
            take.primary[p] = mixed(take.primary[p], convolved(played, path));
        }
    }
    return take;
}

static Run mono_call(double seconds, double suppress_db)
{
    return distorted_call((Layout){RATE, 1, 1}, seconds, suppress_db);
}

static void assert_same_from(Signal a, Signal b, double seconds)
{
    const size_t from = (size_t)(seconds * a.rate);
    ck_assert_mem_eq(a.samples + from, b.samples + from, (a.frames - from) * sizeof(float));
}

START_TEST(a_silent_reference_only_delays_the_primary)
{
    const double rate = RATES[_i];
    Run take = distorted_call((Layout){rate, 1, 1}, 0.3, 60);
    take.reference[0] = silence(rate, 0.3);
    const uint32_t latency = run_finish(&take).latency;
    ck_assert_double_le(latency, 0.01 * rate);
    assert_same_from(take.out[0], delayed(take.primary[0], latency / rate), 0);
}
END_TEST

START_TEST(at_zero_nothing_of_it_remains)
{
    Run never = mono_call(2, 0);
    Run once = mono_call(2, 40);
    run_until(&once, (size_t)(1.5 * RATE));
    once.settings.suppress_db = 0;
    ck_assert_uint_eq(run_finish(&never).latency, 0);
    ck_assert_uint_eq(run_finish(&once).latency, 0);
    assert_same_from(once.out[0], never.out[0], 1.55);
}
END_TEST

START_TEST(blocks_do_not_matter)
{
    Run whole = distorted_call((Layout){22050, 2, 2}, 2, 40);
    Run cut = distorted_call(whole.layout, 2, 40);
    for (uint64_t seed = 1; cut.next + 300 < cut.primary[0].frames;) {
        run_until(&cut, cut.next + (size_t)(300 * pow(random_uniform(&seed), 3)));
    }
    run_finish(&whole);
    run_finish(&cut);
    assert_same_from(cut.out[0], whole.out[0], 0);
    assert_same_from(cut.out[1], whole.out[1], 0);
}
END_TEST

static void assert_deeper(Layout layout, Algorithm algorithm)
{
    Run plain = distorted_call(layout, 4, 0);
    Run deep = distorted_call(layout, 4, 40);
    plain.settings.algorithm = deep.settings.algorithm = algorithm;
    plain.settings.order = deep.settings.order = 96;
    const double reported_db = run_finish(&deep).reduction_db - run_finish(&plain).reduction_db;
    const Signal nothing = silence(layout.rate, 4);
    for (uint32_t p = 0; p < layout.primaries; ++p) {
        ck_assert_double_gt(above_error_db(plain.out[p], deep.out[p], nothing, 2, 4), 15);
    }
    ck_assert_double_gt(reported_db, 6);
}

START_TEST(every_algorithm_goes_deeper)
{
    assert_deeper((Layout){8000, 1, 1}, (Algorithm)_i);
}
END_TEST

START_TEST(every_layout_goes_deeper)
{
    assert_deeper((Layout){8000, 1 + _i % 2, 1 + _i / 2}, ALGORITHM_SUBBAND);
}
END_TEST

START_TEST(cleaned_and_removed_add_up_to_the_bypass)
{
    Run takes[3];
    for (int i = 0; i < 3; ++i) {
        takes[i] = mono_call(2, 40);
        takes[i].settings.lookahead_ms = 7;
        takes[i].settings.monitor_removed = i == 1;
        takes[i].settings.enabled = i != 2;
        run_finish(&takes[i]);
    }
    const Signal sum = mixed(takes[0].out[0], takes[1].out[0]);
    ck_assert_double_gt(above_error_db(sum, sum, takes[2].out[0], 0, 2), 120);
}
END_TEST

/* A low tone has small steps of its own, so any click shows. The echo is far louder. */
START_TEST(changes_neither_click_nor_let_the_echo_through)
{
    const double depths[] = {40, 3, 60, 0, 20, 20, 0, 0.001, 0};
    Run take = mono_call(3, 0);
    const Signal tone = scaled(sine(RATE, 3, 130), -10);
    take.reference[0] = white_noise(RATE, 3, 9);
    take.primary[0] = mixed(delayed(take.reference[0], 0.004), spliced(take.out[0], tone, 1.5));
    run_until(&take, (size_t)(1.4 * RATE));
    take.settings.adapt = false;
    for (int i = 0; i < 9; ++i) {
        run_until(&take, (size_t)((2 + 0.1 * i) * RATE) + 7 * (size_t)i);
        take.settings.suppress_db = depths[i];
        take.settings.lookahead_ms = i < 5 ? 0 : 3;
    }
    run_finish(&take);
    const double tone_step = sqrt(2) * LEVEL * pow(10, -0.5) * 2 * M_PI * 130 / RATE;
    const float* out = take.out[0].samples;
    for (size_t n = (size_t)(2 * RATE); n < tone.frames; ++n) {
        if (fabsf(out[n] - out[n - 1]) > 2 * tone_step) {
            ck_abort_msg("a step of %g at %g s", out[n] - out[n - 1], (double)n / RATE);
        }
    }
    ck_assert_double_gt(above_error_db(take.out[0], tone, silence(RATE, 3), 2, 3), -3);
}
END_TEST

/* The output's peak over the primary's of the last 50 ms, at its worst. */
static double overshoot_db(const Run* take, size_t latency)
{
    const float* primary = take->primary[0].samples;
    const size_t reach = (size_t)(0.05 * take->layout.rate);
    double worst = 0;
    for (size_t n = reach + latency; n < take->out[0].frames; ++n) {
        float peak = 0;
        for (size_t k = 0; k <= reach; ++k) {
            peak = fmaxf(peak, fabsf(primary[n - latency - k]));
        }
        const double ratio = fabsf(take->out[0].samples[n]) / peak;
        worst = ratio <= worst ? worst : ratio;
    }
    return 20 * log10(worst);
}

START_TEST(no_reference_takes_the_output_6_db_over_the_primary)
{
    const float wild[] = {1, 300, 1e30F, -INFINITY, NAN};
    Run take = distorted_call((Layout){8000, 1, 1}, 2, _i == ALGORITHM_COUNT ? 40 : 0);
    take.settings.algorithm = (Algorithm)(_i % ALGORITHM_COUNT);
    take.settings.order = 64;
    for (size_t k = 0; k < 5; ++k) {
        take.reference[0].samples[8000 + 1500 * k] = wild[k];
    }
    const size_t latency = run_finish(&take).latency;
    ck_assert_double_le(overshoot_db(&take, latency), 6);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, a_silent_reference_only_delays_the_primary, 0,
                        sizeof RATES / sizeof *RATES);
    tcase_add_test(tests, at_zero_nothing_of_it_remains);
    tcase_add_test(tests, blocks_do_not_matter);
    tcase_add_loop_test(tests, every_algorithm_goes_deeper, 0, ALGORITHM_COUNT);
    tcase_add_loop_test(tests, every_layout_goes_deeper, 1, 4);
    tcase_add_test(tests, cleaned_and_removed_add_up_to_the_bypass);
    tcase_add_test(tests, changes_neither_click_nor_let_the_echo_through);
    tcase_add_loop_test(tests, no_reference_takes_the_output_6_db_over_the_primary, 0,
                        ALGORITHM_COUNT + 1);
    return "outlet";
}
