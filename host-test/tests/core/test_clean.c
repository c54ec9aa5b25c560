/* Learning in hindsight, and the promises of clean.h. */
#include "host-test/tests/support/suite.h"
#include "host-test/tests/support/whole_take.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define RATE 8000.0
#define SECONDS 8.0

static Signal far_end(double seconds, uint64_t seed)
{
    return levelled(without_rumble(
        mixed(voice(RATE, seconds, seed), scaled(white_noise(RATE, seconds, seed), -20))));
}

static Signal in_room(Signal x, uint64_t seed)
{
    return convolved(x, room(RATE, 0.2, seed));
}

static double removed_db(Signal echo, Signal reference)
{
    const double seconds = (double)echo.frames / RATE;
    const Signal near = noisy_voice(RATE, seconds, 9);
    return above_error_db(echo, cleaned(mixed(echo, near), reference).kept[0], near, 0, seconds);
}

static bool same_bits(Signal a, Signal b, double from, double to)
{
    const size_t first = (size_t)(from * RATE);
    return memcmp(a.samples + first, b.samples + first,
                  ((size_t)(to * RATE) - first) * sizeof(float)) == 0;
}

static WholeTake run(WholeTake take)
{
    const CleanJob job = whole_take_job(&take);
    ck_assert_int_eq(whole_take_run(&take, &job), CLEAN_OK);
    ck_assert_uint_eq(take.written, take.primary->frames);
    return take;
}

START_TEST(fits_the_filter_to_the_room)
{
    const double ring_s = _i ? 1.2 : 0.3;
    const Signal x = far_end(10, 1);
    const Signal echo = convolved(x, room(RATE, ring_s, 2));
    const Signal near = noisy_voice(RATE, 10, 9);
    const WholeTake take = cleaned(mixed(echo, near), x);
    ck_assert_double_gt(above_error_db(echo, take.kept[0], near, 0, 0.5), 30);
    ck_assert_double_gt(above_error_db(echo, take.kept[0], near, 0, 10), 32);
    ck_assert_double_eq_tol(take.findings.ring_s, ring_s, 0.35 * ring_s);
    ck_assert_double_eq_tol(take.findings.filter_s, 1.5 * ring_s, ring_s);
    ck_assert_double_gt(
        above_error_db(echo, mixed(take.kept[0], take.removed[0]), take.primary[0], 0, 10), 120);
}
END_TEST

START_TEST(looks_ahead)
{
    const Signal x = far_end(SECONDS, 1);
    const Signal early = scaled(cut_from(x, 0.09, SECONDS), -10);
    ck_assert_double_gt(removed_db(in_room(mixed(x, early), 2), x), 25);
}
END_TEST

START_TEST(cleans_both_sides_of_a_change)
{
    const Signal x = far_end(SECONDS, 1);
    const Signal direct = delayed(x, 0.002);
    const Signal echo = mixed(direct, spliced(in_room(x, 2), in_room(x, 3), 4.3));
    ck_assert_double_gt(removed_db(echo, x), 30);
}
END_TEST

static Signal swelling(Signal x, double mean, double depth, double hertz)
{
    const Signal out = scaled(x, 0);
    for (size_t n = 0; n < x.frames; ++n) {
        out.samples[n] *= (float)(mean + depth * sin(2 * M_PI * hertz * (double)n / RATE));
    }
    return out;
}

/* A fader before the room, a tremolo after it, and a reflection that comes and goes. */
START_TEST(follows_what_never_holds_still)
{
    const Signal x = far_end(SECONDS, 1);
    const Signal echoes[] = {
        in_room(swelling(x, 1, 0.5, 0.7), 2),
        swelling(in_room(x, 2), 1, 0.3, 7),
        mixed(in_room(x, 2), swelling(delayed(x, 0.01), 0, 0.3, 0.3)),
    };
    const double least_db[] = {35, 21, 19};
    ck_assert_double_gt(removed_db(echoes[_i], x), least_db[_i]);
}
END_TEST

START_TEST(takes_eight_references_and_several_primaries)
{
    WholeTake take = {0};
    const Signal near = noisy_voice(RATE, SECONDS, 9);
    Signal echo = silence(RATE, SECONDS);
    for (int c = 0; c < CLEAN_MAX_CHANNELS; ++c) {
        take.reference[c] = far_end(SECONDS, 10 + c);
        echo = mixed(echo, convolved(take.reference[c], room(RATE, 0.05, 20 + c)));
    }
    take.primary[0] = near;
    take.primary[1] = mixed(echo, near);
    take = run(take);
    ck_assert(same_bits(take.kept[0], near, 0, SECONDS));
    ck_assert_double_gt(above_error_db(echo, take.kept[1], near, 0, SECONDS), 25);
}
END_TEST

START_TEST(keeps_the_bits_where_the_loudspeaker_is_off)
{
    const Signal x = far_end(10, 1);
    const Signal echo = in_room(spliced(spliced(x, silence(RATE, 10), 3), x, 7), 2);
    const Signal near = noisy_voice(RATE, 10, 9);
    const WholeTake take = cleaned(mixed(echo, near), x);
    ck_assert(same_bits(take.kept[0], take.primary[0], 4, 6.5));
    ck_assert_double_gt(above_error_db(echo, take.kept[0], near, 0, 10), 28);
}
END_TEST

START_TEST(keeps_the_bits_of_other_noise_before_the_echo)
{
    const Signal x = white_noise(RATE, 3, 1);
    const Signal other = in_room(white_noise(RATE, 6, 5), 6);
    const Signal primary = spliced(other, cut_from(in_room(x, 2), -3, 6), 3);
    const WholeTake take = cleaned(primary, x);
    ck_assert_uint_eq(take.findings.passage_count, 1);
    ck_assert(same_bits(take.kept[0], primary, 0, 2.5));
}
END_TEST

START_TEST(ignores_wild_samples_that_were_never_played)
{
    const Signal x = far_end(5, 1);
    const Signal echo = in_room(x, 2);
    x.samples[9000] = 30;
    x.samples[21000] = x.samples[21001] = -1e30F;
    ck_assert_double_gt(removed_db(echo, x), 30);
}
END_TEST

START_TEST(takes_a_reference_that_is_scaled_like_integers)
{
    const Signal x = far_end(3, 1);
    ck_assert_double_gt(removed_db(in_room(x, 2), scaled(x, 90)), 25);
}
END_TEST

START_TEST(cleans_hum_up_to_both_ends)
{
    Signal hum = silence(RATE, 10);
    for (int harmonic = 1; harmonic < 12; harmonic += 2) {
        hum = mixed(hum, scaled(sine(RATE, 10, 50.03 * harmonic), -harmonic));
    }
    ck_assert_double_gt(removed_db(cut_from(in_room(hum, 2), 1, 8), cut_from(hum, 1, 8)), 40);
}
END_TEST

/* It matches at every beat, and no gain may be fitted to the voice that hides it. */
START_TEST(takes_a_faint_click_from_under_a_voice)
{
    const Signal x = silence(RATE, 12);
    for (size_t n = 0; n < x.frames; ++n) {
        const double t = fmod((double)n / RATE, 0.5);
        x.samples[n] = (float)(sin(2 * M_PI * 1000 * t) * exp(-t / 0.005));
    }
    const Signal echo = levelled(convolved(x, room(RATE, _i ? 0.6 : 0.15, 2)));
    ck_assert_double_gt(removed_db(scaled(echo, -30), x), _i ? 18 : 25);
}
END_TEST

START_TEST(adds_nothing_to_a_closed_microphone)
{
    const Signal x = far_end(SECONDS, 1);
    const Signal heard = mixed(in_room(x, 2), noisy_voice(RATE, SECONDS, 9));
    const Signal primary = spliced(spliced(heard, silence(RATE, SECONDS), 4), heard, 4.1);
    ck_assert(same_bits(cleaned(primary, x).kept[0], primary, 4, 4.1));
}
END_TEST

START_TEST(says_why_it_found_nothing)
{
    const Signal x = far_end(4, 1);
    const Signal near = noisy_voice(RATE, 4, 9);
    const WholeTake takes[] = {
        [VERDICT_SILENT_PRIMARY] = {.primary = {silence(RATE, 4)}, .reference = {x}},
        [VERDICT_SILENT_REFERENCE] = {.primary = {near}, .reference = {silence(RATE, 4)}},
        [VERDICT_TOO_SHORT] = {.primary = {near}, .reference = {far_end(0.5, 1)}},
        [VERDICT_NO_OVERLAP] = {.primary = {near},
                                .reference = {x},
                                .options = {.offset_kind = OFFSET_FORCED, .offset_s = -5}},
        [VERDICT_NO_MATCH] = {.primary = {near}, .reference = {x}},
    };
    const WholeTake take = run(takes[_i]);
    ck_assert_int_eq(take.findings.verdict, _i);
    ck_assert(same_bits(take.kept[0], take.primary[0], 0, 4));
}
END_TEST

START_TEST(does_not_depend_on_the_threads)
{
    const Signal x = far_end(SECONDS, 1);
    const Signal primary =
        mixed(in_room(spliced(x, cut_from(x, 1, SECONDS), 3), 2), noisy_voice(RATE, SECONDS, 9));
    primary.samples[100] = NAN;
    x.samples[200] = INFINITY;
    const WholeTake one = run((WholeTake){
        .primary = {primary}, .reference = {x}, .options = {.threads = 1, .suppress_db = 20}});
    const WholeTake many = run((WholeTake){
        .primary = {primary}, .reference = {x}, .options = {.threads = 5, .suppress_db = 20}});
    ck_assert_double_gt(one.findings.reduction_db, 2);
    ck_assert(same_bits(one.kept[0], many.kept[0], 0, SECONDS));
}
END_TEST

START_TEST(agrees_with_plain_c)
{
    const Signal x = far_end(3, 1);
    const Signal echo = in_room(x, 2);
    const double wide = removed_db(echo, x);
    setenv("QUELL_ISA", "plain", 1);
    ck_assert_double_eq_tol(removed_db(echo, x), wide, 0.5);
    unsetenv("QUELL_ISA");
}
END_TEST

START_TEST(suppresses_distortion_and_spares_the_voice)
{
    const Signal x = far_end(SECONDS, 1);
    const Signal played = scaled(x, 0);
    for (size_t n = 0; n < x.frames; ++n) {
        played.samples[n] = tanhf(10 * x.samples[n]) / 10;
    }
    const Signal echo = in_room(played, 2);
    const Signal near =
        spliced(scaled(white_noise(RATE, SECONDS, 9), -60), noisy_voice(RATE, SECONDS, 9), 5);
    const Signal plain = cleaned(mixed(echo, near), x).kept[0];
    const Signal deep =
        run((WholeTake){
                .primary = {mixed(echo, near)}, .reference = {x}, .options = {.suppress_db = 30}})
            .kept[0];
    ck_assert_double_gt(above_error_db(echo, deep, near, 0, 4.5),
                        above_error_db(echo, plain, near, 0, 4.5) + 10);
    ck_assert_double_gt(above_error_db(near, deep, near, 5, SECONDS),
                        above_error_db(near, plain, near, 5, SECONDS) - 2);
}
END_TEST

/* Long enough for two chunks, which meet near the middle. */
START_TEST(leaves_no_trace_of_its_chunks)
{
    const Signal x = white_noise(RATE, 100, 1);
    const Signal echo = mixed(x, delayed(scaled(x, -6), 0.01));
    const Signal noise = scaled(white_noise(RATE, 100, 2), -50);
    const WholeTake take = cleaned(mixed(echo, noise), x);
    ck_assert_uint_eq(take.findings.passage_count, 1);
    for (int tenth = 1; tenth < 999; ++tenth) {
        ck_assert_double_gt(
            above_error_db(echo, take.kept[0], noise, tenth / 10.0, (tenth + 1) / 10.0), 40);
    }
}
END_TEST

static bool fail_to_read(void* context, uint64_t first, uint32_t count, float* samples)
{
    (void)context, (void)first, (void)count, (void)samples;
    return false;
}

static bool fail_to_write(void* context, const float* kept, const float* removed, uint32_t count)
{
    (void)context, (void)kept, (void)removed, (void)count;
    return false;
}

static bool go_on_until(void* context, double done)
{
    return done < *(double*)context;
}

START_TEST(stops_when_it_is_told_to)
{
    const Signal x = far_end(2, 1);
    WholeTake take = {.primary = {in_room(x, 2)}, .reference = {x}};
    const CleanJob sound = whole_take_job(&take);
    CleanJob job = sound;
    job.reference.read = fail_to_read;
    ck_assert_int_eq(whole_take_run(&take, &job), CLEAN_READ_FAILED);
    job = sound;
    job.destination.write = fail_to_write;
    ck_assert_int_eq(whole_take_run(&take, &job), CLEAN_WRITE_FAILED);
    double limits[] = {0, 0.02, 0.05, 0.1, 0.3, 0.7};
    for (size_t i = 0; i < sizeof limits / sizeof *limits; ++i) {
        job = sound;
        job.progress = (Progress){go_on_until, &limits[i]};
        ck_assert_int_eq(whole_take_run(&take, &job), CLEAN_CANCELLED);
    }
    ck_assert_uint_eq(take.written, 0);
}
END_TEST

START_TEST(refuses_what_is_beyond_its_limits)
{
    const Recording mono = {fail_to_read, NULL, 8000, 1};
    const Recording nine = {fail_to_read, NULL, 8000, CLEAN_MAX_CHANNELS + 1};
    const Recording endless = {fail_to_read, NULL, CLEAN_MAX_HOURS * 3600 * 8000 + 1, 1};
    ck_assert_int_eq(clean_check(&(CleanJob){mono, mono, .options = {.rate = 4000}}),
                     CLEAN_BAD_RATE);
    ck_assert_int_eq(clean_check(&(CleanJob){mono, nine, .options = {.rate = RATE}}),
                     CLEAN_BAD_CHANNELS);
    ck_assert_int_eq(clean_check(&(CleanJob){endless, mono, .options = {.rate = RATE}}),
                     CLEAN_TOO_LONG);
    ck_assert_int_eq(
        clean_check(&(CleanJob){mono, mono, .options = {.rate = RATE, .offset_s = NAN}}),
        CLEAN_BAD_OPTION);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, fits_the_filter_to_the_room, 0, 2);
    tcase_add_test(tests, looks_ahead);
    tcase_add_test(tests, cleans_both_sides_of_a_change);
    tcase_add_loop_test(tests, follows_what_never_holds_still, 0, 3);
    tcase_add_test(tests, takes_eight_references_and_several_primaries);
    tcase_add_test(tests, keeps_the_bits_where_the_loudspeaker_is_off);
    tcase_add_test(tests, keeps_the_bits_of_other_noise_before_the_echo);
    tcase_add_test(tests, ignores_wild_samples_that_were_never_played);
    tcase_add_test(tests, takes_a_reference_that_is_scaled_like_integers);
    tcase_add_test(tests, cleans_hum_up_to_both_ends);
    tcase_add_loop_test(tests, takes_a_faint_click_from_under_a_voice, 0, 2);
    tcase_add_test(tests, adds_nothing_to_a_closed_microphone);
    tcase_add_loop_test(tests, says_why_it_found_nothing, VERDICT_SILENT_PRIMARY,
                        VERDICT_NO_MATCH + 1);
    tcase_add_test(tests, does_not_depend_on_the_threads);
    tcase_add_test(tests, agrees_with_plain_c);
    tcase_add_test(tests, suppresses_distortion_and_spares_the_voice);
    tcase_add_test(tests, leaves_no_trace_of_its_chunks);
    tcase_add_test(tests, stops_when_it_is_told_to);
    tcase_add_test(tests, refuses_what_is_beyond_its_limits);
    return "clean";
}
