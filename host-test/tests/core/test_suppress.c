/* The suppressor alone, on a residue that the test makes: what it removes, and what it spares. */
#include "dsp/base/span.h"
#include "dsp/output/suppress/suppressor.h"
#include "host-test/tests/support/signals.h"
#include "host-test/tests/support/suite.h"

#include <math.h>
#include <string.h>

static const double RATE = 16000;
static const double RATES[] = {8000, 11025, 16000, 44100, 48000, 96000, 192000};
static const double DEPTH_DB = 40;

/* What a canceller hands on. The error is the sum of residue, noise and talker. */
typedef struct {
    Signal reference, estimate, residue, noise, talker;
    double change_s; /* from when the adaptation control reports a changed path, if above zero */
} Call;

/* A path that is 20 dB off, and a loudspeaker that distorts about as much. */
static Call call(double rate, double seconds, uint64_t seed)
{
    const Signal far = voice(rate, seconds, seed);
    const Signal distortion = silence(rate, seconds);
    for (size_t n = 0; n < far.frames; ++n) {
        distortion.samples[n] = far.samples[n] * fabsf(far.samples[n]);
    }
    const Signal left = convolved(mixed(far, levelled(distortion)), room(rate, 0.3, seed + 1));
    return (Call){
        .reference = far,
        .estimate = levelled(convolved(far, room(rate, 0.2, seed + 2))),
        .residue = scaled(levelled(left), -17),
        .noise = scaled(white_noise(rate, seconds, seed + 3), -70),
        .talker = silence(rate, seconds),
    };
}

static Signal error_of(Call call)
{
    return mixed(mixed(call.residue, call.noise), call.talker);
}

/* In step with the input. The last 10 ms are silent. */
static Signal suppressed(Call call, double depth_db)
{
    const Signal error = error_of(call);
    const Signal excess = scaled(error, 0);
    const Signal out = silence(error.rate, (double)error.frames / error.rate + 1);
    Arena arena = {0};
    ck_assert(fft_acquire());
    Suppressor suppressor = suppressor_make(&arena, error.rate, 1);
    suppressor_restart(&suppressor, 0);
    for (size_t n = 0; n < error.frames; n += TICK) {
        const SuppressorInput input = {
            .error = error.samples + n,
            .estimate = call.estimate.samples + n,
            .references = (const float*[]){call.reference.samples + n},
            .path_change = (float)(call.change_s > 0 && (double)n >= call.change_s * error.rate),
            .depth = (float)pow(10, -depth_db / 20)};
        suppressor_process(&suppressor, &input, min_u32(TICK, (uint32_t)(error.frames - n)),
                           excess.samples + n);
    }
    const size_t latency = suppressor_latency(error.rate);
    for (size_t n = 0; n + latency < error.frames; ++n) {
        out.samples[n] = error.samples[n] - excess.samples[n + latency];
    }
    arena_free(&arena);
    fft_release();
    return (Signal){out.samples, error.frames, error.rate};
}

static double lowered_db(Signal before, Signal after, double from, double to)
{
    const Signal nothing = silence(before.rate, to);
    return above_error_db(before, after, nothing, from, to);
}

START_TEST(removes_the_residue_at_every_rate)
{
    const Call c = call(RATES[_i], 4, 10 * _i);
    ck_assert_double_gt(lowered_db(c.residue, suppressed(c, DEPTH_DB), 1.5, 3.9), 25);
}
END_TEST

START_TEST(goes_as_deep_as_it_is_told)
{
    const double depth_db = 3 + 8 * _i;
    const Call c = call(RATE, 4, 1);
    const double lowered = lowered_db(c.residue, suppressed(c, depth_db), 1.5, 3.9);
    ck_assert_double_eq_tol(lowered, depth_db - 0.5, 0.6);
}
END_TEST

START_TEST(is_the_same_at_every_level)
{
    const double db = _i ? 80 : -50;
    Call c = call(RATE, 4, 2);
    c.talker = spliced(c.talker, voice(RATE, 4, 50), 2);
    const Signal expected = scaled(suppressed(c, DEPTH_DB), db);
    const Call other = {scaled(c.reference, db), scaled(c.estimate, db), scaled(c.residue, db),
                        scaled(c.noise, db),     scaled(c.talker, db),   0};
    ck_assert_double_gt(above_error_db(expected, suppressed(other, DEPTH_DB), expected, 1, 4), 40);
}
END_TEST

/* Damage to the talker counts as error, and still there is less than without the suppressor. */
START_TEST(double_talk_gains_by_it)
{
    Call c = call(RATE, 8, 3 + 10 * _i);
    c.talker = spliced(c.talker, scaled(voice(RATE, 8, 60 + _i), -4 * _i), 2);
    ck_assert_double_gt(above_error_db(c.residue, suppressed(c, DEPTH_DB), c.talker, 2, 7.9), 1);
}
END_TEST

/* The talker opens the turn with a loud word, and then speaks hardly above the residue. */
START_TEST(a_talker_who_has_the_turn_is_not_chopped)
{
    Call c = call(RATE, 6, 4);
    const Signal speech = voice(RATE, 6, 71);
    c.talker = spliced(spliced(c.talker, speech, 2), scaled(speech, -19), 3);
    ck_assert_double_lt(lowered_db(c.talker, suppressed(c, DEPTH_DB), 3.2, 5.5), 1.7);
}
END_TEST

START_TEST(a_quiet_talker_passes_where_subtraction_is_deep)
{
    Call c = call(RATE, 8, 4);
    c.residue = scaled(c.residue, -30);
    c.talker = spliced(c.talker, scaled(voice(RATE, 8, 70), -20), 2);
    ck_assert_double_gt(above_error_db(c.talker, suppressed(c, DEPTH_DB), c.talker, 2, 7.9), 20);
}
END_TEST

START_TEST(silence_returns_after_the_talker)
{
    Call c = call(RATE, 8, 5);
    c.talker = spliced(spliced(c.talker, voice(RATE, 8, 80), 2), c.talker, 4);
    ck_assert_double_gt(lowered_db(c.residue, suppressed(c, DEPTH_DB), 5.5, 7.9), 25);
}
END_TEST

START_TEST(a_changed_path_is_not_taken_for_a_talker)
{
    Call c = call(RATE, 5, 6);
    const Signal moved = convolved(c.estimate, room(RATE, 0.05, 90));
    Signal left = scaled(c.estimate, -6);
    for (size_t n = 0; n < left.frames; ++n) {
        left.samples[n] = moved.samples[n] / 2 - left.samples[n];
    }
    c.residue = spliced(scaled(c.residue, -30), left, 3);
    c.change_s = 3.03;
    ck_assert_double_gt(lowered_db(c.residue, suppressed(c, DEPTH_DB), 3.4, 4.9), 20);
}
END_TEST

START_TEST(a_loud_talker_is_not_taken_for_a_changed_path)
{
    Call c = call(RATE, 5, 6);
    c.talker = spliced(c.talker, scaled(voice(RATE, 5, 80), 12), 2);
    c.change_s = 3;
    ck_assert_double_gt(above_error_db(c.talker, suppressed(c, DEPTH_DB), c.talker, 3, 4.9), 12);
}
END_TEST

/* The far end pauses from 5 s to 6 s, and stops at 8 s. Its residue is 13 dB over the noise. */
static Call noisy_call(double seconds)
{
    Call c = call(RATE, seconds, 7);
    Signal* echoes[] = {&c.reference, &c.estimate, &c.residue};
    for (int i = 0; i < 3; ++i) {
        const Signal late = spliced(c.talker, *echoes[i], 1);
        *echoes[i] = spliced(spliced(spliced(late, c.talker, 5), late, 6), c.talker, 8);
    }
    c.noise = scaled(c.noise, 40);
    return c;
}

START_TEST(the_background_does_not_pump)
{
    const Call c = noisy_call(8);
    const Signal out = suppressed(c, DEPTH_DB);
    for (int tenth = 30; tenth < 79; ++tenth) {
        ck_assert_double_eq_tol(lowered_db(c.noise, out, tenth / 10.0, (tenth + 1) / 10.0), 13, 3);
    }
}
END_TEST

/* Mean square over squared mean of the short-time power at one frequency. It is 2 for steady noise,
 * and grows with every chirp. */
static double kurtosis(Signal x, double hertz, double from, double to)
{
    const int length = (int)(0.016 * x.rate);
    double sum = 0;
    double squares = 0;
    int count = 0;
    for (int at = (int)(from * x.rate); at + length < to * x.rate; at += length / 2, ++count) {
        double re = 0;
        double im = 0;
        for (int n = 0; n < length; ++n) {
            const double sample = x.samples[at + n] * sin(M_PI * n / length);
            re += sample * cos(2 * M_PI * hertz * n / x.rate);
            im += sample * sin(2 * M_PI * hertz * n / x.rate);
        }
        sum += re * re + im * im;
        squares += pow(re * re + im * im, 2);
    }
    return squares * count / (sum * sum);
}

START_TEST(what_is_left_is_no_musical_noise)
{
    const Call c = noisy_call(8);
    const Signal out = suppressed(c, 60); /* or the formants still show above the noise */
    ck_assert_double_gt(kurtosis(error_of(c), 500, 3, 7.9), 4);
    for (int hertz = 250; hertz < 7000; hertz += 250) {
        ck_assert_double_lt(kurtosis(out, hertz, 3, 7.9), 3);
    }
}
END_TEST

START_TEST(every_bit_passes_once_the_far_end_has_stopped)
{
    const Call c = noisy_call(13);
    const size_t from = (size_t)(12 * RATE);
    ck_assert_mem_eq(suppressed(c, DEPTH_DB).samples + from, error_of(c).samples + from,
                     (size_t)(0.9 * RATE) * sizeof(float));
}
END_TEST

START_TEST(a_muted_microphone_stays_silent)
{
    Call c = noisy_call(8);
    c.noise = spliced(spliced(c.noise, c.talker, 3), c.noise, 6.5);
    c.residue = spliced(spliced(c.residue, c.talker, 3), c.residue, 6.5);
    const Signal out = suppressed(c, DEPTH_DB);
    ck_assert_mem_eq(out.samples + (size_t)(3.05 * RATE), c.talker.samples,
                     (size_t)(3.4 * RATE) * sizeof(float));
    ck_assert_double_gt(lowered_db(c.residue, out, 6.6, 7.9), 20);
}
END_TEST

START_TEST(a_fan_that_starts_is_not_a_talker_for_long)
{
    Call c = call(RATE, 12, 8);
    c.noise = spliced(c.noise, scaled(c.noise, 35), 2);
    ck_assert_double_gt(lowered_db(c.residue, suppressed(c, DEPTH_DB), 9, 11.9), 20);
}
END_TEST

/* Every 50 ms, each signal leaps to any level that the canceller can hand on. */
START_TEST(recovers_from_extreme_levels)
{
    const float levels[] = {0, 1e-30F, 1e-9F, 1e-3F, 1, 2 * MAX_SAMPLE};
    const size_t stretch = (size_t)(0.05 * RATE);
    uint64_t seed = 1 + _i;
    const Call c = call(RATE, 14, 9);
    for (size_t start = 0; start < 100 * stretch; start += stretch) {
        const float error = levels[(int)(6 * random_uniform(&seed))];
        const float estimate = levels[(int)(6 * random_uniform(&seed))];
        const float reference = levels[(int)(6 * random_uniform(&seed))];
        for (size_t n = start; n < start + stretch; ++n) {
            const float sample = (float)(2 * random_uniform(&seed) - 1);
            c.reference.samples[n] = reference * sample;
            c.noise.samples[n] = 0;
            c.residue.samples[n] = error * sample;
            c.estimate.samples[n] = estimate * (_i ? sample : (float)random_uniform(&seed));
        }
    }
    const Signal out = suppressed(c, DEPTH_DB);
    ck_assert_double_gt(lowered_db(c.residue, out, 0, 5), 0);
    ck_assert_double_gt(lowered_db(c.residue, out, 11, 13.9), 25);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, removes_the_residue_at_every_rate, 0, sizeof RATES / sizeof *RATES);
    tcase_add_loop_test(tests, goes_as_deep_as_it_is_told, 0, 3);
    tcase_add_loop_test(tests, is_the_same_at_every_level, 0, 2);
    tcase_add_loop_test(tests, double_talk_gains_by_it, 0, 3);
    tcase_add_test(tests, a_talker_who_has_the_turn_is_not_chopped);
    tcase_add_test(tests, a_quiet_talker_passes_where_subtraction_is_deep);
    tcase_add_test(tests, silence_returns_after_the_talker);
    tcase_add_test(tests, a_changed_path_is_not_taken_for_a_talker);
    tcase_add_test(tests, a_loud_talker_is_not_taken_for_a_changed_path);
    tcase_add_test(tests, the_background_does_not_pump);
    tcase_add_test(tests, what_is_left_is_no_musical_noise);
    tcase_add_test(tests, every_bit_passes_once_the_far_end_has_stopped);
    tcase_add_test(tests, a_muted_microphone_stays_silent);
    tcase_add_test(tests, a_fan_that_starts_is_not_a_talker_for_long);
    tcase_add_loop_test(tests, recovers_from_extreme_levels, 0, 2);
    return "suppress";
}
