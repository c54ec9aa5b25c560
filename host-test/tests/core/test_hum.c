/* The hum job, on buzz from a wandering supply. */
#include "dsp/jobs/hum.h"
#include "host-test/tests/support/stage.h"
#include "host-test/tests/support/suite.h"

enum {
    RATE = 16000
};

static const double HUM_DB = -15; /* under a voice */

static Signal buzz(double seconds, double hertz)
{
    return scaled(supply_buzz(RATE, seconds, hertz, 0.02, 1, 1500), HUM_DB);
}

static Signal hiss(double rate, double seconds)
{
    return scaled(white_noise(rate, seconds, 1), -50);
}

static Signal talker(double rate, double seconds)
{
    return mixed(voice(rate, seconds, 1), hiss(rate, seconds));
}

static HumReport play(Hum* job, Signal in, Signal out, double from, double to)
{
    const size_t first = (size_t)(from * in.rate);
    hum_process(job, in.samples + first, out.samples + first,
                (uint32_t)((size_t)(to * in.rate) - first));
    return hum_report(job);
}

static Signal output_of(Hum* job, Signal in)
{
    const Signal out = scaled(in, -INFINITY);
    hum_process(job, in.samples, out.samples, (uint32_t)in.frames);
    return out;
}

static Signal cleaned(Signal in)
{
    Hum* job = hum_new(in.rate);
    const Signal out = output_of(job, in);
    hum_free(job);
    return out;
}

static void assert_same(Signal a, Signal b, double from, double to)
{
    const size_t first = (size_t)(from * a.rate);
    ck_assert_mem_eq(a.samples + first, b.samples + first,
                     ((size_t)(to * a.rate) - first) * sizeof(float));
}

START_TEST(it_finds_either_supply_and_removes_it_to_5_khz)
{
    const double rate = (double[]){8000, 16000, 44100, 96000}[_i];
    const double hertz = (double[]){50.3, 59.6, 49.98, 60.02}[_i];
    const double highest_hz = fmin(5500, 0.47 * rate);
    const Signal hum = scaled(supply_buzz(rate, 9, hertz, 0.02, 1, highest_hz), HUM_DB);
    const Signal wanted = talker(rate, 9);
    Hum* job = hum_new(rate);
    const Signal out = output_of(job, mixed(hum, wanted));
    ck_assert_double_gt(above_error_db(hum, out, wanted, 6, 9), 26);
    const HumReport report = hum_report(job);
    ck_assert_int_eq(report.status, HUM_CANCELLING);
    ck_assert_double_eq_tol(report.frequency_hz, hertz, 0.03);
    ck_assert_double_eq_tol(report.level_db, 20 * log10(LEVEL) + HUM_DB, 0.3);
    ck_assert_double_eq_tol(report.harmonic_db[0] - report.harmonic_db[49], 10 * log10(50), 1);
    ck_assert_double_lt(report.harmonic_db[HUM_HARMONICS - 1], report.level_db - 50);
    hum_free(job);
}
END_TEST

START_TEST(it_finds_a_lone_fundamental_and_a_rectifiers_buzz)
{
    const Signal hum = scaled(supply_buzz(RATE, 9, 50, 0.02, 1 + _i, _i ? 1000 : 50), HUM_DB);
    const Signal wanted = talker(RATE, 9);
    ck_assert_double_gt(above_error_db(hum, cleaned(mixed(hum, wanted)), wanted, 8, 9), 25);
}
END_TEST

START_TEST(it_follows_a_supply_that_wanders_far)
{
    const Signal hum = scaled(supply_buzz(RATE, 14, 50, 0.15, 1, 1000), HUM_DB);
    const Signal wanted = talker(RATE, 14);
    ck_assert_double_gt(above_error_db(hum, cleaned(mixed(hum, wanted)), wanted, 9, 14), 20);
}
END_TEST

START_TEST(without_hum_every_sample_keeps_its_bits)
{
    const Signal sounds[] = {
        talker(RATE, 9),
        white_noise(RATE, 9, 2),
        mixed(hiss(RATE, 9), sine(RATE, 9, 1000)),                /* a test tone, on a harmonic */
        mixed(hiss(RATE, 9), held_note(RATE, 9, 49, 12, 0, 9)),   /* the nearest note to 50 Hz */
        mixed(hiss(RATE, 9), held_note(RATE, 9, 349, 12, 0, 9)),  /* its leaks are steady too */
        mixed(hiss(RATE, 9), held_note(RATE, 9, 100, 8, 1, 4.5)), /* a long bass note */
    };
    sounds[_i].samples[100] = -0.0F;
    sounds[_i].samples[101] = 1e-42F;
    assert_same(cleaned(sounds[_i]), sounds[_i], 0, 9);
}
END_TEST

START_TEST(a_bass_note_on_a_harmonic_survives)
{
    const double hertz = (double[]){100, 150, 100, 50.4}[_i];
    const double decibels = (double[]){0, -20, -10, 0}[_i];
    const int harmonics = (int[]){1, 1, 8, 10}[_i];
    const Signal hum = scaled(supply_buzz(RATE, 10, 50, 0, 1, 1000), HUM_DB);
    const Signal note = scaled(held_note(RATE, 10, hertz, harmonics, 4, 8), decibels);
    const Signal wanted = mixed(note, hiss(RATE, 10));
    const Signal out = cleaned(mixed(hum, wanted));
    ck_assert_double_gt(above_error_db(note, out, wanted, 4, 8), 30);
    ck_assert_double_gt(above_error_db(hum, out, wanted, 8, 10), 30);
}
END_TEST

START_TEST(a_hum_that_changes_is_followed)
{
    const Signal before = buzz(10, 50);
    const Signal afters[] = {
        scaled(before, 6),                                 /* a gain */
        delayed(before, 0.007),                            /* a cut */
        mixed(before, scaled(delayed(before, 0.003), -9)), /* another waveform */
    };
    const Signal hum = spliced(before, afters[_i], 5);
    const Signal wanted = talker(RATE, 10);
    const double from = (double[]){5.7, 5.7, 9}[_i];
    ck_assert_double_gt(above_error_db(hum, cleaned(mixed(hum, wanted)), wanted, from, from + 1),
                        _i < 2 ? 22 : 18);
}
END_TEST

START_TEST(a_hum_that_stops_is_not_played_on)
{
    const Signal wanted = _i ? talker(RATE, 7) : silence(RATE, 7);
    const Signal in = mixed(spliced(buzz(7, 60), silence(RATE, 7), 5), wanted);
    assert_same(cleaned(in), in, _i ? 5.5 : 5.06, 7);
}
END_TEST

START_TEST(a_replay_begins_clean)
{
    const Signal hum = buzz(6, 59.9);
    const Signal wanted = talker(RATE, 6);
    const Signal in = mixed(hum, wanted);
    Hum* job = hum_new(RATE);
    const uint32_t serial = hum_profile_serial(job);
    output_of(job, in);
    ck_assert_uint_ne(hum_profile_serial(job), serial);
    hum_restart(job, hum_profile(job));
    const Signal out = output_of(job, in);
    ck_assert_double_gt(above_error_db(hum, out, wanted, 0, 0.05), 12);
    ck_assert_double_gt(above_error_db(hum, out, wanted, 0, 2), 24);
    hum_free(job);
}
END_TEST

START_TEST(a_stored_hum_is_found_at_another_phase_or_given_up)
{
    const Signal wanted = talker(RATE, 5);
    Hum* job = hum_new(RATE);
    output_of(job, mixed(buzz(5, 50), wanted));
    const HumProfile profile = *hum_profile(job);
    const Signal later = delayed(buzz(5, 50), 0.007);
    hum_restart(job, &profile);
    ck_assert_double_gt(above_error_db(later, output_of(job, mixed(later, wanted)), wanted, 1, 2),
                        20);
    hum_restart(job, &profile);
    assert_same(output_of(job, wanted), wanted, 0.5, 5);
    hum_free(job);
}
END_TEST

START_TEST(a_broken_profile_is_nothing_learned)
{
    const HumProfile profile = {.frequency_hz = (float[]){50, 50, 500, NAN}[_i],
                                .cosine = {(float[]){NAN, 1e30F, 0.1F, 0.1F}[_i]}};
    const Signal in = talker(RATE, 1);
    Hum* job = hum_new(RATE);
    hum_restart(job, &profile);
    ck_assert_double_eq(hum_profile(job)->frequency_hz, 0);
    assert_same(output_of(job, in), in, 0, 1);
    hum_free(job);
}
END_TEST

START_TEST(the_controls_do_what_they_say)
{
    const Signal hum = buzz(14, 50);
    const Signal wanted = hiss(RATE, 14);
    const Signal in = mixed(hum, wanted);
    const Signal out = silence(RATE, 14);
    Hum* job = hum_new(RATE);
    ck_assert_int_eq(hum_report(job).status, HUM_NO_INPUT);

    hum_configure(job, &(HumSettings){.mains = MAINS_60_HZ, .adapt = true, .enabled = true});
    ck_assert_int_eq(play(job, in, out, 0, 3).status, HUM_SEARCHING);
    hum_configure(job, &(HumSettings){.mains = MAINS_50_HZ, .adapt = true});
    ck_assert_int_eq(play(job, in, out, 3, 6).status, HUM_BYPASSED);
    assert_same(out, in, 0, 6);

    hum_configure(job, &(HumSettings){.enabled = true});
    ck_assert_int_eq(play(job, in, out, 6, 9).status, HUM_FROZEN);
    ck_assert_double_gt(above_error_db(hum, out, wanted, 6.1, 9), 35);
    hum_configure(job, &(HumSettings){.adapt = true, .enabled = true, .monitor_removed = true});
    play(job, in, out, 9, 10);
    ck_assert_double_gt(above_error_db(hum, out, hum, 9.1, 10), 35);

    hum_configure(job, &DEFAULT_HUM_SETTINGS);
    hum_forget(job);
    ck_assert_int_eq(play(job, in, out, 10, 11).status, HUM_SEARCHING);
    assert_same(out, in, 10.1, 11);
    ck_assert_int_eq(play(job, in, out, 11, 14).status, HUM_CANCELLING);
    hum_free(job);
}
END_TEST

START_TEST(the_output_is_the_same_however_it_is_cut)
{
    const Signal in = mixed(buzz(4, 60), talker(RATE, 4));
    in.samples[3 * RATE] = NAN;
    const Signal out = silence(RATE, 4);
    Hum* job = hum_new(RATE);
    const Signal whole = output_of(job, in);
    hum_restart(job, NULL);
    for (uint32_t done = 0, size = 0; done < in.frames; done += size) {
        size = min_u32((uint32_t)in.frames - done, 1 + done % 97);
        hum_process(job, in.samples + done, out.samples + done, size);
    }
    ck_assert_int_eq(hum_report(job).status, HUM_CANCELLING);
    assert_same(out, whole, 0, 4);
    hum_free(job);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, it_finds_either_supply_and_removes_it_to_5_khz, 0, 4);
    tcase_add_loop_test(tests, it_finds_a_lone_fundamental_and_a_rectifiers_buzz, 0, 2);
    tcase_add_test(tests, it_follows_a_supply_that_wanders_far);
    tcase_add_loop_test(tests, without_hum_every_sample_keeps_its_bits, 0, 6);
    tcase_add_loop_test(tests, a_bass_note_on_a_harmonic_survives, 0, 4);
    tcase_add_loop_test(tests, a_hum_that_changes_is_followed, 0, 3);
    tcase_add_loop_test(tests, a_hum_that_stops_is_not_played_on, 0, 2);
    tcase_add_test(tests, a_replay_begins_clean);
    tcase_add_test(tests, a_stored_hum_is_found_at_another_phase_or_given_up);
    tcase_add_loop_test(tests, a_broken_profile_is_nothing_learned, 0, 4);
    tcase_add_test(tests, the_controls_do_what_they_say);
    tcase_add_test(tests, the_output_is_the_same_however_it_is_cut);
    return "hum";
}
