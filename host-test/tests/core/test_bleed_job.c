/* What dsp/jobs/bleed.h promises: stored paths, the controls, and the bounds on the output. */
#include "dsp/fir/wiener_hopf.h"
#include "host-test/tests/support/meeting.h"
#include "host-test/tests/support/suite.h"

#include <string.h>

static const double RATE = 8000;
static const double ROOM_S = 0.2;
static const double LEAK_DB = -14;
static const double TURN_S = 1.5;

static Meeting podcast(double rate, uint32_t count, double seconds)
{
    Signal voices[MAX_MICROPHONES];
    for (uint32_t i = 0; i < count; ++i) {
        voices[i] = voice_in_turn(rate, seconds, i, count, TURN_S);
    }
    return meeting_of(voices, count, ROOM_S, LEAK_DB);
}

/* A podcast's own paths, at `leak_db`. */
static Debleeder* job_that_knows(double rate, uint32_t count, double leak_db)
{
    Path paths = {.rate = rate};
    for (uint32_t i = 0; i < count; ++i) {
        for (uint32_t r = 0; r + 1 < count; ++r) {
            const Signal leak = scaled(leak_between(rate, ROOM_S, bleed_source(i, r), i), leak_db);
            paths.taps[i][r] = leak.samples;
            paths.length = (uint32_t)leak.frames;
        }
    }
    Debleeder* job = debleeder_new(rate, count);
    debleeder_restart(job, &paths);
    return job;
}

static void play(const Meeting* meeting, Debleeder* job, double from, double to)
{
    const double rate = meeting->in[0].rate;
    meeting_play(meeting, job, (size_t)lround(from * rate), (size_t)lround(to * rate));
}

static void freeze(Debleeder* job)
{
    BleedSettings settings = DEFAULT_BLEED_SETTINGS;
    settings.adapt = false;
    debleeder_configure(job, &settings);
}

static void assert_same(Signal a, Signal b, double from)
{
    const size_t first = (size_t)(from * a.rate);
    ck_assert(memcmp(a.samples + first, b.samples + first, (a.frames - first) * sizeof(float)) ==
              0);
}

/* No sample is more than 6 dB above the input's peak of the last 50 ms. */
static bool keeps_the_bound(Signal in, Signal out)
{
    const size_t window = (size_t)(0.05 * in.rate);
    for (size_t n = 0; n < in.frames; ++n) {
        size_t age = 0;
        while (age <= n && age < window &&
               !(fabsf(out.samples[n]) <= 2 * fabsf(in.samples[n - age]))) {
            ++age;
        }
        if (age > n || age == window) {
            return false;
        }
    }
    return true;
}

START_TEST(layouts_out_of_bounds_are_refused)
{
    ck_assert_ptr_null(debleeder_new(RATE, MIN_MICROPHONES - 1));
    ck_assert_ptr_null(debleeder_new(RATE, MAX_MICROPHONES + 1));
    ck_assert_ptr_null(debleeder_new(MIN_RATE - 1, 2));
    ck_assert_ptr_null(debleeder_new(NAN, 2));
}
END_TEST

/* What is left is the hiss that has gone round the loop. */
START_TEST(the_true_paths_undo_the_mixture_from_the_first_frame)
{
    const double rates[] = {RATE, 44100, MAX_RATE};
    const uint32_t counts[] = {MAX_MICROPHONES, 3, 2};
    Signal sources[MAX_MICROPHONES] = {0};
    for (uint32_t i = 0; i < counts[_i]; ++i) {
        sources[i] = voice(rates[_i], 0.6, 1 + i);
    }
    const Meeting meeting = meeting_of(sources, counts[_i], ROOM_S, -24);
    Debleeder* job = job_that_knows(rates[_i], counts[_i], -24);
    freeze(job);
    play(&meeting, job, 0, 0.6);
    ck_assert_double_gt(meeting_removed_db(&meeting, 0, 0.6), 50);
    debleeder_free(job);
}
END_TEST

START_TEST(learned_paths_outlive_a_restart_and_a_change_of_length)
{
    const Meeting meeting = podcast(RATE, 2, 12);
    Debleeder* job = debleeder_new(RATE, 2);
    ck_assert_uint_eq(debleeder_paths(job).length, 0);
    const uint32_t serial = debleeder_paths_serial(job);
    play(&meeting, job, 0, 12);
    ck_assert_uint_ne(debleeder_paths_serial(job), serial);

    const Path own = debleeder_paths(job);
    debleeder_restart(job, &own);
    play(&meeting, job, 0, 3);
    ck_assert_double_gt(meeting_removed_db(&meeting, 0, 3), 28);

    BleedSettings settings = DEFAULT_BLEED_SETTINGS;
    settings.length_ms = MAX_BLEED_MS;
    debleeder_configure(job, &settings);
    play(&meeting, job, 3, 6);
    ck_assert_double_gt(meeting_removed_db(&meeting, 3, 6), 28);
    ck_assert_uint_eq(debleeder_paths(job).length, bleed_max_taps(RATE));
    debleeder_free(job);
}
END_TEST

START_TEST(frozen_paths_stay_and_forgotten_ones_go)
{
    const Meeting meeting = podcast(RATE, 2, 4);
    Debleeder* job = job_that_knows(RATE, 2, LEAK_DB);
    freeze(job);
    const uint32_t serial = debleeder_paths_serial(job);
    play(&meeting, job, 0, 3);
    ck_assert_uint_eq(debleeder_paths_serial(job), serial);
    ck_assert_double_eq_tol(debleeder_report(job).leak_db[0][1], LEAK_DB, 4);

    debleeder_forget(job);
    play(&meeting, job, 3, 4);
    ck_assert_uint_eq(debleeder_paths(job).length, 0);
    ck_assert_double_eq(debleeder_report(job).leak_db[0][1], NO_LEAK_DB);
    assert_same(meeting.out[0], meeting.in[0], 3.05);
    debleeder_free(job);
}
END_TEST

START_TEST(the_output_does_not_depend_on_the_blocks_or_on_an_earlier_run)
{
    Meeting meeting = podcast(16000, 3, 4);
    Debleeder* job = debleeder_new(16000, 3);
    play(&meeting, job, 0, 4);
    const Meeting whole = meeting;
    ck_assert_double_gt(above_error_db(whole.bleed[2], whole.out[2], whole.own[2], 2.3, 3), 6);

    meeting_mix(&meeting);
    debleeder_restart(job, NULL);
    uint64_t seed = 1;
    for (size_t first = 0, end = 0; first < meeting.in[0].frames; first = end) {
        end = min_u32(first + (uint32_t)(150 * random_uniform(&seed)), meeting.in[0].frames);
        meeting_play(&meeting, job, first, end);
    }
    for (uint32_t i = 0; i < 3; ++i) {
        assert_same(meeting.out[i], whole.out[i], 0);
    }
    debleeder_free(job);
}
END_TEST

START_TEST(inputs_that_are_not_connected_disturb_nothing)
{
    const Meeting meeting = podcast(RATE, 2, 12);
    Debleeder* job = debleeder_new(RATE, MAX_MICROPHONES);
    play(&meeting, job, 0, 12);
    ck_assert_double_gt(meeting_removed_db(&meeting, 9, 12), 28);
    ck_assert_double_eq(debleeder_report(job).leak_db[0][5], NO_LEAK_DB);
    debleeder_free(job);
}
END_TEST

/* Their loop has a gain far above 1. While the job adapts, it also finds the right ones. */
START_TEST(wild_paths_cannot_make_the_loop_run_away)
{
    const Meeting meeting = podcast(RATE, 3, 18);
    Debleeder* job = job_that_knows(RATE, 3, (const double[]){3, 700, 3, 40}[_i]);
    if (_i < 2) {
        freeze(job);
    }
    play(&meeting, job, 0, 18);
    for (uint32_t i = 0; i < 3; ++i) {
        ck_assert(keeps_the_bound(meeting.in[i], meeting.out[i]));
    }
    ck_assert_double_gt(meeting_removed_db(&meeting, 13.5, 18), _i < 2 ? -3 : 15);
    debleeder_free(job);
}
END_TEST

START_TEST(wild_samples_are_soon_forgotten)
{
    const Meeting meeting = podcast(RATE, 2, 12);
    const float wild[] = {NAN, INFINITY, 1e30F, -1e30F, 1e-42F};
    memcpy(meeting.in[0].samples + (size_t)RATE, wild, sizeof wild);
    Debleeder* job = job_that_knows(RATE, 2, LEAK_DB);
    play(&meeting, job, 0, 12);
    ck_assert(keeps_the_bound(meeting.in[1], meeting.out[1]));
    ck_assert_double_gt(meeting_removed_db(&meeting, 6, 12), 25);
    debleeder_free(job);
}
END_TEST

static Meeting played_with(BleedSettings settings, uint32_t* latency)
{
    const Meeting meeting = podcast(RATE, 2, 6);
    Debleeder* job = job_that_knows(RATE, 2, LEAK_DB - 1);
    debleeder_configure(job, &settings);
    play(&meeting, job, 0, 6);
    *latency = debleeder_report(job).latency;
    debleeder_free(job);
    return meeting;
}

START_TEST(bypass_keeps_the_bits_and_the_monitor_holds_the_rest)
{
    uint32_t latency = 0;
    const Meeting off = played_with((BleedSettings){.length_ms = 250}, &latency);
    assert_same(off.out[0], off.in[0], 0);

    BleedSettings settings = DEFAULT_BLEED_SETTINGS;
    const Meeting kept = played_with(settings, &latency);
    settings.monitor_removed = true;
    const Signal sum = mixed(played_with(settings, &latency).out[0], kept.out[0]);
    ck_assert_double_gt(above_error_db(kept.in[0], sum, kept.in[0], 0, 6), 120);
}
END_TEST

/* A path that is too short leaves the room's tail. */
START_TEST(suppression_takes_what_subtraction_leaves_and_reports_its_latency)
{
    BleedSettings settings = DEFAULT_BLEED_SETTINGS;
    settings.length_ms = 50;
    uint32_t latency = 0;
    const Meeting plain = played_with(settings, &latency);
    settings.suppress_db = 30;
    const Meeting more = played_with(settings, &latency);
    ck_assert(latency > 0 && latency <= 0.01 * RATE);

    const Signal own = delayed(more.own[0], latency / RATE);
    ck_assert_double_gt(above_error_db(more.bleed[0], more.out[0], own, 5.3, 6),
                        above_error_db(plain.bleed[0], plain.out[0], plain.own[0], 5.3, 6) + 5);
    ck_assert_double_gt(above_error_db(own, more.out[0], own, 3.7, 4.5), 25);
}
END_TEST

/* For x(n) = a x(n - 1) + noise, the best guess at x(n + 2) from lag 1 on is a^3 x(n - 1). */
START_TEST(the_causal_part_of_an_advance_is_a_predictor)
{
    enum {
        LEAD = 128
    };
    const double a = 0.8;
    float powers[LEAD + 1];
    for (int k = 0; k <= LEAD; ++k) {
        powers[k] = (float)(1 / (1 + a * a - 2 * a * cos(M_PI * k / LEAD)));
    }
    float taps[2 * LEAD] = {[LEAD - 2] = 1, [LEAD + 5] = 0.5F};
    Arena arena = {0};
    ck_assert(fft_acquire());
    const WienerHopf solver = wiener_hopf_make(&arena, LEAD);
    Complex* factor = wiener_hopf_new_factor(&solver, &arena);
    wiener_hopf_factor(&solver, powers, LEAD, factor);
    wiener_hopf_solve(&solver, factor, taps + LEAD, LEAD);
    for (int k = 0; k < LEAD; ++k) {
        ck_assert_double_eq_tol(taps[LEAD + k], k == 1 ? a * a * a : k == 5 ? 0.5 : 0, 1e-4);
    }
    arena_free(&arena);
    fft_release();
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, layouts_out_of_bounds_are_refused);
    tcase_add_loop_test(tests, the_true_paths_undo_the_mixture_from_the_first_frame, 0, 3);
    tcase_add_test(tests, learned_paths_outlive_a_restart_and_a_change_of_length);
    tcase_add_test(tests, frozen_paths_stay_and_forgotten_ones_go);
    tcase_add_test(tests, the_output_does_not_depend_on_the_blocks_or_on_an_earlier_run);
    tcase_add_test(tests, inputs_that_are_not_connected_disturb_nothing);
    tcase_add_loop_test(tests, wild_paths_cannot_make_the_loop_run_away, 0, 4);
    tcase_add_test(tests, wild_samples_are_soon_forgotten);
    tcase_add_test(tests, bypass_keeps_the_bits_and_the_monitor_holds_the_rest);
    tcase_add_test(tests, suppression_takes_what_subtraction_leaves_and_reports_its_latency);
    tcase_add_test(tests, the_causal_part_of_an_advance_is_a_predictor);
    return "bleed job";
}
