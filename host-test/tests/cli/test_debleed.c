/* `quell debleed`: what it is given, what it writes and what it says. */
#include "host-test/tests/cli/support/command.h"
#include "host-test/tests/support/meeting.h"

#include <string.h>

#define FILES "a.wav b.wav c.wav"
#define DEBLEED "debleed " FILES " -o cleaned/"

static const double LOW_RATE = 8000;
static const double SECONDS = 12;
static const double LEAK_DB = -15;
static const char* const NAMES[] = {"a.wav", "b.wav", "c.wav"};

static void write_files(Meeting* meeting)
{
    meeting_mix(meeting);
    for (uint32_t m = 0; m < 3; ++m) {
        write_sound(NAMES[m], &meeting->in[m], 1);
    }
    write_sound("take.wav", meeting->in, meeting->count);
}

static Meeting begin_meeting(void)
{
    enter_scratch_folder();
    Signal voices[3];
    for (uint32_t seat = 0; seat < 3; ++seat) {
        voices[seat] = voice_in_turn(LOW_RATE, SECONDS, seat, 3, 1.5);
    }
    Meeting meeting = meeting_of(voices, 3, 0.1, LEAK_DB);
    write_files(&meeting);
    return meeting;
}

static Signal cleaned(const char* name)
{
    char path[32];
    snprintf(path, sizeof path, "cleaned/%s", name);
    return read_sound(path, 0);
}

static const json_t* item(const json_t* object, const char* key, size_t index)
{
    const json_t* found = json_array_get(json_object_get(object, key), index);
    ck_assert_msg(found, "there is no %s[%zu]", key, index);
    return found;
}

START_TEST(each_file_is_clean_from_its_first_word_and_the_leaks_are_told)
{
    Meeting meeting = begin_meeting();
    const json_t* result = assert_warns(DEBLEED " --removed gone/ --plot plot.png", "");
    for (uint32_t m = 0; m < 3; ++m) {
        meeting.out[m] = cleaned(NAMES[m]);
        ck_assert_uint_eq(meeting.out[m].frames, meeting.in[m].frames);
    }
    ck_assert_double_gt(meeting_removed_db(&meeting, 0, 4.5), 25);
    ck_assert_double_gt(meeting_removed_db(&meeting, 0, SECONDS), 25);
    const Signal sum = mixed(meeting.out[1], read_sound("gone/b.wav", 0));
    ck_assert_double_gt(above_error_db(meeting.in[1], sum, meeting.in[1], 0, SECONDS), 100);

    const json_t* leak = item(item(result, "microphones", 0), "leaks", 1);
    ck_assert_double_eq(number_at(leak, "from"), 3);
    ck_assert_double_eq_tol(number_at(leak, "before_db"), LEAK_DB, 4);
    ck_assert_double_lt(number_at(leak, "after_db"), LEAK_DB - 15);
    ck_assert_int_gt(inked("plot.png", 0, 300), 1000);
}
END_TEST

START_TEST(one_file_of_many_channels_is_the_same_on_any_threads)
{
    Meeting meeting = begin_meeting();
    assert_contains(shell("quell debleed take.wav -o one.wav --threads 1"), "channel 3 hears");
    shell("cat take.wav | quell debleed - -o three.wav --threads 3");
    shell("quell debleed take.wav -o deep.wav --set suppress=30");
    for (uint32_t m = 0; m < 3; ++m) {
        meeting.out[m] = read_sound("one.wav", m);
        assert_same_signal(read_sound("three.wav", m), meeting.out[m]);
    }
    ck_assert_double_gt(meeting_removed_db(&meeting, 0, SECONDS), 25);
    ck_assert_double_lt(
        above_error_db(meeting.in[0], read_sound("deep.wav", 0), meeting.out[0], 0, SECONDS), 90);
}
END_TEST

/* The second recorder began 1.5 s late, and its clock is off. The third has another rate. */
START_TEST(separate_recorders_keep_their_own_timelines)
{
    Meeting meeting = begin_meeting();
    meeting.own[1] = excerpt(drifted(meeting.own[1], 80), 1.5, SECONDS);
    meeting.bleed[1] = excerpt(drifted(meeting.bleed[1], 80), 1.5, SECONDS);
    meeting.in[1] = mixed(meeting.own[1], meeting.bleed[1]);
    write_sound("b.wav", &meeting.in[1], 1);
    shell("sox c.wav -b 24 c.flac rate -v -b 99.7 11025");
    const json_t* result = assert_warns("debleed a.wav b.wav c.flac -o cleaned/", "");
    ck_assert_double_eq_tol(number_at(item(result, "files", 1), "start_s"), 1.5, 0.03);
    ck_assert_int_eq(sound_info("cleaned/c.flac").samplerate, 11025);
    ck_assert_int_eq(sound_info("cleaned/c.flac").frames, sound_info("c.flac").frames);
    for (uint32_t m = 0; m < 2; ++m) {
        const Signal out = cleaned(NAMES[m]);
        ck_assert_uint_eq(out.frames, meeting.in[m].frames);
        ck_assert_double_gt(above_error_db(meeting.bleed[m], out, meeting.own[m], 2, 10), 12);
    }
}
END_TEST

START_TEST(a_file_of_another_take_is_named_and_left_bit_for_bit)
{
    begin_meeting();
    const Signal stranger = voice(LOW_RATE, SECONDS, 77);
    write_sound("c.wav", &stranger, 1);
    assert_warns(DEBLEED, "no-match");
    assert_same_signal(cleaned("c.wav"), stranger);
    assert_warns("debleed a.wav c.wav -o cleaned/", "no-bleed");
    assert_same_signal(cleaned("a.wav"), read_sound("a.wav", 0));
}
END_TEST

START_TEST(the_same_signal_twice_keeps_its_voice)
{
    Meeting meeting = begin_meeting();
    shell("cp a.wav twin.wav");
    const json_t* result = quell_json("debleed " FILES " twin.wav -o cleaned/");
    ck_assert_int_eq(json_integer_value(item(item(result, "microphones", 0), "twins", 0)), 4);
    ck_assert_double_gt(
        above_error_db(meeting.bleed[0], cleaned("twin.wav"), meeting.own[0], 0, SECONDS), 20);
    ck_assert_double_gt(
        above_error_db(meeting.bleed[0], cleaned("a.wav"), meeting.own[0], 0, SECONDS), 20);
}
END_TEST

static const struct {
    const char *set_up, *command, *cause;
} REFUSALS[] = {
    {":", "quell debleed a.wav -o out.wav", "only one microphone"},
    {":", "quell debleed " FILES " -o out.wav", "name a folder"},
    {":", "quell debleed " FILES " -o ./", "a.wav"},
    {":", "quell debleed a.wav lost.wav -o cleaned/", "lost.wav"},
    {"mkdir x; cp b.wav x/a.wav", "quell debleed a.wav x/a.wav -o cleaned/", "a.wav"},
    {"sox -M take.wav take.wav take.wav nine.wav; cp nine.wav more.wav",
     "quell debleed nine.wav more.wav -o cleaned/", "more than 16"},
    {":", "ulimit -f 100; quell " DEBLEED, "too large"},
};

START_TEST(a_refusal_names_its_cause_and_leaves_nothing)
{
    begin_meeting();
    shell("%s", REFUSALS[_i].set_up);
    assert_refused(REFUSALS[_i].command, REFUSALS[_i].cause);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, each_file_is_clean_from_its_first_word_and_the_leaks_are_told);
    tcase_add_test(tests, one_file_of_many_channels_is_the_same_on_any_threads);
    tcase_add_test(tests, separate_recorders_keep_their_own_timelines);
    tcase_add_test(tests, a_file_of_another_take_is_named_and_left_bit_for_bit);
    tcase_add_test(tests, the_same_signal_twice_keeps_its_voice);
    tcase_add_loop_test(tests, a_refusal_names_its_cause_and_leaves_nothing, 0, COUNT(REFUSALS));
    return "debleed";
}
