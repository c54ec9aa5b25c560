/* The feedback job in a closed loop through a room. */
#include "dsp/base/phasor.h"
#include "dsp/output/loop/shifter.h"
#include "host-test/tests/support/stage.h"
#include "host-test/tests/support/suite.h"

#include <string.h>

enum {
    RATE = 16000
};

static const double ROOM_S = 0.2;
static const double LEARNED_S = 5;  /* by when the fader is up, and the path known */
static const double LOUD_S = 0.05;  /* over which loudness is taken */
static const double NO_HOWL_DB = 3; /* over the talker's loudest */

/* An unknown howl passes for a loud word at first, and the limit for those is at -20 dBFS. */
static const double CAUGHT_DBFS = -14;

typedef struct {
    Stage stage;
    Feedback* job;
    FeedbackSettings settings;
} Gig;

static Gig gig_of(Signal talker)
{
    Gig gig = {stage_of(talker, stage_path(talker.rate, ROOM_S, 1)), feedback_new(talker.rate),
               DEFAULT_FEEDBACK_SETTINGS};
    ck_assert_ptr_nonnull(gig.job);
    gig.settings.length_ms = 1000 * ROOM_S;
    return gig;
}

static FeedbackReport play(Gig* gig, double until, double fader_db)
{
    feedback_configure(gig->job, &gig->settings);
    stage_play(&gig->stage, gig->job, until, fader_db);
    return feedback_report(gig->job);
}

/* The fader goes there at once. */
static FeedbackReport play_at(Gig* gig, double until, double fader_db)
{
    gig->stage.fader_db = fader_db;
    return play(gig, until, fader_db);
}

static Gig learned_gig(double seconds, double fader_db)
{
    Gig gig = gig_of(stage_voice(RATE, seconds, 1));
    play(&gig, LEARNED_S - 1, fader_db);
    ck_assert_int_eq(play(&gig, LEARNED_S, fader_db).status, FEEDBACK_CANCELLING);
    return gig;
}

static double level_db(Signal x, double from, double to)
{
    double energy = 1e-30;
    for (size_t n = (size_t)(from * x.rate); n < (size_t)(to * x.rate); ++n) {
        energy += x.samples[n] * x.samples[n];
    }
    return 10 * log10(energy / ((to - from) * x.rate));
}

static double loudest_db(Signal x, double from, double to)
{
    double most = -INFINITY;
    for (int i = 0; from + (i + 1) * LOUD_S <= to; ++i) {
        most = fmax(most, level_db(x, from + i * LOUD_S, from + (i + 1) * LOUD_S));
    }
    return most;
}

static double end_of(const Gig* gig)
{
    return (double)gig->stage.time / gig->stage.out.rate;
}

/* The output's loudest from a time on, over the talker's at any time. */
static double burst_db(const Gig* gig, double from)
{
    return loudest_db(gig->stage.out, from, end_of(gig)) -
           loudest_db(gig->stage.talker, 0, end_of(gig));
}

/* The output's level over the talker's. Ringing raises it, and ducking lowers it. */
static double gain_db(const Gig* gig, double from, double to)
{
    return level_db(gig->stage.out, from, to) - level_db(gig->stage.talker, from, to);
}

/* Ends a gig, in whose last second the talker must come through at this gain. */
static void finish(Gig* gig, double wanted_db)
{
    ck_assert_double_eq_tol(gain_db(gig, end_of(gig) - 1, end_of(gig)), wanted_db, 0.7);
    ck_assert_int_eq(feedback_report(gig->job).status, FEEDBACK_CANCELLING);
    feedback_free(gig->job);
}

/* What the stored path leaves of the room's, in dB under it. */
static double path_fit_db(const Gig* gig)
{
    const Path path = feedback_path(gig->job);
    const Signal room = scaled(gig->stage.path, gig->stage.fader_db);
    const Signal learned = scaled(room, -INFINITY);
    for (size_t k = 0; k < room.frames && k + STAGE_BLOCK - TICK < path.length; ++k) {
        learned.samples[k] = path.taps[0][0][k + STAGE_BLOCK - TICK];
    }
    return above_error_db(room, learned, room, 0, (double)room.frames / room.rate);
}

static double amplitude_db(Signal x, double hertz)
{
    double complex sum = 0;
    for (size_t n = x.frames / 2; n < x.frames; ++n) {
        sum += x.samples[n] * phasor(-2 * M_PI * hertz * (double)n / x.rate);
    }
    return 10 * log10(power_of(4 * sum / (double)x.frames));
}

START_TEST(the_shifter_moves_a_tone_up_and_leaves_no_image)
{
    const double rate = (double[]){8000, 48000, 192000}[_i / 2];
    const double hertz = (double[]){120, 3000}[_i % 2];
    const Signal x = sine(rate, 1, hertz);
    const double before_db = amplitude_db(x, hertz);
    Shifter shifter = shifter_make(rate);
    shifter_tune(&shifter, 4);
    shifter_process(&shifter, x.samples, (uint32_t)x.frames);
    ck_assert_double_eq_tol(amplitude_db(x, hertz + 4), before_db, 0.2);
    ck_assert_double_lt(amplitude_db(x, hertz - 4), before_db - 36);
}
END_TEST

START_TEST(it_holds_a_voice_far_past_the_howling_point)
{
    const double rate = (double[]){8000, RATE, 44100}[_i];
    Gig gig = gig_of(stage_voice(rate, 8, 2));
    play(&gig, 6, 15);
    play(&gig, 8, 15);
    ck_assert_double_lt(burst_db(&gig, 0), NO_HOWL_DB);
    ck_assert_double_gt(path_fit_db(&gig), 17);
    finish(&gig, 0);
}
END_TEST

START_TEST(it_follows_a_fast_fader_without_turning_down)
{
    Gig gig = learned_gig(7, 3);
    ck_assert_double_eq(play(&gig, 5.2, 13).ducking_db, 0);
    ck_assert_double_eq(play(&gig, 5.5, 13).ducking_db, 0);
    play(&gig, 7, 13);
    ck_assert_double_lt(burst_db(&gig, 0), NO_HOWL_DB);
    finish(&gig, 0);
}
END_TEST

START_TEST(the_gain_in_hand_can_be_taken_at_once_and_frozen)
{
    Gig gig = learned_gig(10, 6);
    const double margin_db = play(&gig, 8, 6).margin_db;
    ck_assert_double_gt(margin_db, 6);
    gig.settings.gain_db = margin_db - 3;
    gig.settings.adapt = false;
    const uint32_t serial = feedback_path_serial(gig.job);
    ck_assert_int_eq(play(&gig, 10, 6).status, FEEDBACK_FROZEN);
    ck_assert_uint_eq(feedback_path_serial(gig.job), serial);
    ck_assert_double_eq_tol(gain_db(&gig, 8.2, 10), gig.settings.gain_db, 1.5);
    feedback_free(gig.job);
}
END_TEST

START_TEST(switched_on_into_a_howl_it_turns_down_and_comes_back)
{
    const double over_db = (double[]){10, 20}[_i];
    Gig gig = gig_of(stage_voice(RATE, 6, 3));
    play_at(&gig, 6, over_db);
    ck_assert_double_lt(loudest_db(gig.stage.out, 0, 6), CAUGHT_DBFS);
    ck_assert_double_lt(burst_db(&gig, 1), 2 * NO_HOWL_DB);
    finish(&gig, 0);
}
END_TEST

/* The microphone clips even under the limiter, so the howl cannot be seen to follow its limit. */
START_TEST(a_howl_that_overloads_the_microphone_is_turned_down)
{
    Gig gig = gig_of(stage_voice(RATE, 4, 3));
    ck_assert_int_eq(play_at(&gig, 1, 45).status, FEEDBACK_DUCKING);
    play_at(&gig, 4, 45);
    ck_assert_double_lt(loudest_db(gig.stage.out, 0, 4), CAUGHT_DBFS);
    feedback_free(gig.job);
}
END_TEST

START_TEST(a_loop_that_closes_late_is_found)
{
    Gig gig = gig_of(stage_voice(RATE, 14, 4));
    ck_assert_int_eq(play_at(&gig, 8, -200).status, FEEDBACK_LISTENING);
    ck_assert_uint_eq(feedback_path(gig.job).length, 0);
    play_at(&gig, 14, (double[]){0, 12}[_i]);
    ck_assert_double_lt(loudest_db(gig.stage.out, 0, 14), CAUGHT_DBFS);
    finish(&gig, 0);
}
END_TEST

START_TEST(a_moved_microphone_is_turned_down_before_it_howls)
{
    Gig gig = learned_gig(9, 10);
    gig.stage.path = at_howling_point(delayed(stage_path(RATE, ROOM_S, 2), 0.001 * _i));
    const FeedbackReport moved = play(&gig, 5.25, 10);
    ck_assert_int_eq(moved.status, FEEDBACK_DUCKING);
    ck_assert_double_lt(moved.ducking_db, 14);
    play(&gig, 9, 10);
    ck_assert_double_lt(burst_db(&gig, 0), NO_HOWL_DB);
    finish(&gig, 0);
}
END_TEST

START_TEST(a_microphone_that_moves_slowly_is_followed)
{
    Gig gig = learned_gig(12, 6);
    const Signal from = gig.stage.path;
    const Signal to = at_howling_point(delayed(stage_path(RATE, ROOM_S, 2), 0.001));
    for (int step = 1; step < 80; ++step) {
        const double way = step / 80.0;
        gig.stage.path =
            mixed(scaled(from, 10 * log10(1 - way * way)), scaled(to, 20 * log10(way)));
        ck_assert_double_lt(play(&gig, LEARNED_S + 4 * way, 6).ducking_db, 6);
    }
    play(&gig, 12, 6);
    ck_assert_double_lt(burst_db(&gig, 0), NO_HOWL_DB);
    ck_assert_double_gt(path_fit_db(&gig), 10);
    finish(&gig, 0);
}
END_TEST

START_TEST(a_muted_loudspeaker_comes_back_to_its_path)
{
    Gig gig = learned_gig(11, 12);
    play_at(&gig, 9, -200);
    ck_assert_double_eq(play_at(&gig, 9.4, 12).ducking_db, 0);
    play(&gig, 11, 12);
    ck_assert_double_lt(burst_db(&gig, 0), 2 * NO_HOWL_DB);
    finish(&gig, 0);
}
END_TEST

/* Its taps are small, and lie where the dead time is cleared. */
START_TEST(a_subwoofer_that_is_heard_first_is_cancelled_too)
{
    Gig gig = gig_of(stage_voice(RATE, 14, 5));
    const Signal boom = held_note(RATE, 2 * ROOM_S, 150, 1, 0, 2 * 0.02);
    gig.stage.path =
        mixed(at_howling_point(delayed(gig.stage.path, 0.045)), at_howling_point(boom));
    play(&gig, 5, 10);
    play(&gig, 14, 10);
    finish(&gig, 0);
}
END_TEST

START_TEST(what_it_cannot_learn_it_holds_down)
{
    Gig gig = gig_of(stage_voice(RATE, 12, 6));
    gig.settings.adapt = _i != 0;
    gig.settings.shift_hz = _i == 1 ? 0 : 5;
    gig.settings.length_ms = _i == 2 ? FEEDBACK_MIN_LENGTH_MS : 200;
    gig.stage.path = at_howling_point(delayed(gig.stage.path, 0.03));
    play(&gig, 4, 12);
    play(&gig, 12, 12);
    ck_assert_double_lt(loudest_db(gig.stage.out, 0, 12), CAUGHT_DBFS);
    ck_assert_double_lt(gain_db(&gig, 8, 12), 0);
    ck_assert_double_gt(gain_db(&gig, 8, 12), -20);
    feedback_free(gig.job);
}
END_TEST

START_TEST(reset_and_restore_turn_down_first)
{
    Gig gig = learned_gig(9, 12);
    const Path path = feedback_path(gig.job);
    if (_i == 0) {
        feedback_forget(gig.job);
    } else {
        feedback_restart(gig.job, &path);
    }
    ck_assert_double_eq_tol(play(&gig, 5.05, 12).ducking_db, 10, 2);
    ck_assert_uint_eq(feedback_path(gig.job).length > 0, _i);
    play(&gig, 9, 12);
    ck_assert_double_lt(burst_db(&gig, 0), NO_HOWL_DB);
    finish(&gig, 0);
}
END_TEST

START_TEST(bypass_guards_a_loop_that_would_howl_even_through_a_reset)
{
    Gig gig = learned_gig(12, 12);
    gig.settings.enabled = false;
    const FeedbackReport bypassed = play(&gig, 6, 12);
    ck_assert_int_eq(bypassed.status, FEEDBACK_GUARDING);
    ck_assert_double_eq_tol(bypassed.ducking_db, 15, 2);
    feedback_forget(gig.job);
    ck_assert_int_eq(play(&gig, 8, 12).status, FEEDBACK_GUARDING);
    gig.settings.enabled = true;
    play(&gig, 12, 12);
    ck_assert_double_lt(burst_db(&gig, 0), NO_HOWL_DB);
    finish(&gig, 0);
}
END_TEST

START_TEST(bypass_keeps_the_bits_of_a_safe_loop)
{
    Gig gig = gig_of(stage_voice(RATE, 7, 1));
    play(&gig, 5, -6);
    gig.settings.enabled = false;
    ck_assert_int_eq(play(&gig, 7, -6).status, FEEDBACK_BYPASSED);
    const size_t from = 5 * RATE + RATE / 10;
    ck_assert_mem_eq(gig.stage.out.samples + from, gig.stage.heard.samples + from,
                     RATE * sizeof(float));
    feedback_free(gig.job);
}
END_TEST

START_TEST(it_shifts_more_only_as_the_loop_needs_it)
{
    Gig gig = gig_of(stage_voice(RATE, 9, 1));
    const double safe_hz = play(&gig, 3, -6).shift_hz;
    play(&gig, 8, 18);
    const double loud_hz = play(&gig, 9, 18).shift_hz;
    ck_assert_double_lt(safe_hz, 0.75 * loud_hz);
    ck_assert_double_le(loud_hz, gig.settings.shift_hz);
    feedback_free(gig.job);
}
END_TEST

/* Over whole periods of the note, from its softest to its loudest. */
START_TEST(a_perfectly_steady_note_wavers_no_more_than_the_docs_say)
{
    const double fader_db = (double[]){-200, -6, 6}[_i];
    const double most_db = (double[]){1.2, 5, 2.5}[_i];
    const Signal voice =
        spliced(stage_voice(RATE, 10, 1), scaled(white_noise(RATE, 10, 1), -50), 5);
    Gig gig = gig_of(mixed(voice, scaled(held_note(RATE, 10, 240, 6, 5, 10), -10)));
    gig.stage.fader_db = fmin(fader_db, -6);
    play(&gig, 3, fader_db);
    ck_assert_double_eq(play(&gig, 10, fader_db).ducking_db, 0);
    double least = INFINITY;
    double most = -INFINITY;
    for (int i = 0; i < 120; ++i) {
        const double level = gain_db(&gig, 6 + 0.025 * i, 6.025 + 0.025 * i);
        least = fmin(least, level);
        most = fmax(most, level);
    }
    ck_assert_double_lt(most - least, most_db);
    feedback_free(gig.job);
}
END_TEST

START_TEST(a_sudden_loud_talker_is_let_through_within_a_second)
{
    const Signal note = scaled(held_note(RATE, 3, 440, 1, 1, 3), 12);
    Gig gig = gig_of(mixed(stage_voice(RATE, 3, 1), note));
    ck_assert_int_eq(play_at(&gig, 3, -200).status, FEEDBACK_LISTENING);
    ck_assert_double_eq_tol(gain_db(&gig, 1.6, 2.9), 0, 0.3);
    feedback_free(gig.job);
}
END_TEST

/* With a wild path, wild input, the greatest gain, and blocks of any size. */
START_TEST(the_output_is_bounded_and_the_same_however_it_is_cut)
{
    const Signal in = scaled(white_noise(RATE, 2, 1), 40);
    in.samples[1000] = NAN;
    in.samples[9000] = INFINITY;
    const Signal taps = scaled(white_noise(RATE, 0.1, 2), (double[]){0, 60, 600}[_i]);
    const Path path = {.rate = RATE, .length = (uint32_t)taps.frames, .taps = {{taps.samples}}};
    const Signal out[] = {silence(RATE, 2), silence(RATE, 2)};
    FeedbackSettings settings = DEFAULT_FEEDBACK_SETTINGS;
    settings.gain_db = FEEDBACK_MAX_GAIN_DB;
    Feedback* job = feedback_new(RATE);
    feedback_configure(job, &settings);
    for (int cut = 0; cut < 2; ++cut) {
        feedback_restart(job, &path);
        for (uint32_t done = 0, size = 0; done < in.frames; done += size) {
            size = min_u32((uint32_t)in.frames - done, cut ? 1 + done % 97 : 4096);
            feedback_process(job, in.samples + done, out[cut].samples + done, size);
        }
    }
    ck_assert_mem_eq(out[0].samples, out[1].samples, in.frames * sizeof(float));
    int beyond = 0;
    for (size_t n = 0; n < in.frames; ++n) {
        beyond += !(fabsf(out[0].samples[n]) <= FEEDBACK_CEILING);
    }
    ck_assert_int_eq(beyond, 0);
    feedback_free(job);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, the_shifter_moves_a_tone_up_and_leaves_no_image, 0, 6);
    tcase_add_loop_test(tests, it_holds_a_voice_far_past_the_howling_point, 0, 3);
    tcase_add_test(tests, it_follows_a_fast_fader_without_turning_down);
    tcase_add_test(tests, the_gain_in_hand_can_be_taken_at_once_and_frozen);
    tcase_add_loop_test(tests, switched_on_into_a_howl_it_turns_down_and_comes_back, 0, 2);
    tcase_add_test(tests, a_howl_that_overloads_the_microphone_is_turned_down);
    tcase_add_loop_test(tests, a_loop_that_closes_late_is_found, 0, 2);
    tcase_add_loop_test(tests, a_moved_microphone_is_turned_down_before_it_howls, 0, 2);
    tcase_add_test(tests, a_microphone_that_moves_slowly_is_followed);
    tcase_add_test(tests, a_muted_loudspeaker_comes_back_to_its_path);
    tcase_add_test(tests, a_subwoofer_that_is_heard_first_is_cancelled_too);
    tcase_add_loop_test(tests, what_it_cannot_learn_it_holds_down, 0, 3);
    tcase_add_loop_test(tests, reset_and_restore_turn_down_first, 0, 2);
    tcase_add_test(tests, bypass_guards_a_loop_that_would_howl_even_through_a_reset);
    tcase_add_test(tests, bypass_keeps_the_bits_of_a_safe_loop);
    tcase_add_test(tests, it_shifts_more_only_as_the_loop_needs_it);
    tcase_add_loop_test(tests, a_perfectly_steady_note_wavers_no_more_than_the_docs_say, 0, 3);
    tcase_add_test(tests, a_sudden_loud_talker_is_let_through_within_a_second);
    tcase_add_loop_test(tests, the_output_is_bounded_and_the_same_however_it_is_cut, 0, 3);
    return "feedback";
}
