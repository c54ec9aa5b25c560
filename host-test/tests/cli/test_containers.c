/* Phone and video files, their tracks and channels, and standard input. */
#include "host-test/tests/cli/support/reading.h"

#include <string.h>

#define PICTURE "-f lavfi -i color=size=16x16:rate=5:duration=2 "

static const struct {
    const char* options;
    size_t delay; /* frames of the encoder's, which the format cannot mark */
} KINDS[] = {
    {"-b:a 64k -f ipod", 0},
    {"-b:a 64k -f adts", 1024},
    {PICTURE "-c:v mpeg4 -b:a 64k -f mp4", 0},
    {PICTURE "-c:v mpeg4 -c:a flac -f matroska", 0},
    {PICTURE "-c:v mpeg2video -c:a aac -b:a 64k -f mpegts", 1024},
    {"-c:a libopus -b:a 64k -f webm", 0},
};

START_TEST(phone_and_video_files_are_read_from_files_and_pipes)
{
    Signal noise = begin_with_noise();
    shell(FFMPEG "-i a.wav %s b", KINDS[_i].options);
    if (strstr(KINDS[_i].options, "opus")) {
        shell("sox a.wav -r 48000 high.wav");
        noise = read_sound("high.wav", 0);
    }
    const Heard both[] = {hear("b"), hear_piped("b")};
    for (int i = 0; i < COUNT(both); ++i) {
        assert_holds(both[i].channels[0], KINDS[_i].delay, noise);
        ck_assert_uint_lt(both[i].channels[0].frames, KINDS[_i].delay + noise.frames + 1024);
        ck_assert_str_eq(both[i].warnings, "");
    }
}
END_TEST

/* The second track is stereo, at another rate, and begins half a second later. */
START_TEST(tracks_are_further_channels_on_one_clock)
{
    const Signal noise = begin_with_noise();
    shell("sox a.wav back.wav reverse; sox -M back.wav a.wav -r 48000 two.wav;" FFMPEG PICTURE
          "-i a.wav -itsoffset 0.5 -i two.wav -map 0 -map 1 -map 2 -c:v mpeg4 -c:a flac b.mkv");
    const Heard heard = hear("b.mkv");
    ck_assert(heard.info.channels == 3 && heard.info.samplerate == RATE);
    ck_assert_uint_eq(heard.channels[0].frames, 2.5 * RATE);
    assert_holds(heard.channels[0], 0, noise);
    assert_holds(heard.channels[1], RATE / 2, read_sound("back.wav", 0));
    assert_holds(heard.channels[2], RATE / 2, noise);
    assert_contains(shell("quell render b.mkv -o out.wav --order 16"),
                    "3 channels (track 1: 1, track 2: 2-3)");
}
END_TEST

START_TEST(a_video_is_cleaned_with_its_second_track)
{
    Scene scene = begin_with_echo(variant(MONO, RATE), 3);
    shell(FFMPEG "-i mic.wav -i ref.wav -map 0 -map 1 -c copy b.mkv");
    render_into(&scene, "b.mkv --two-pass " SMALL);
    ck_assert_double_gt(removed_db(&scene, 0, 3), 25);
}
END_TEST

START_TEST(a_gap_in_a_track_is_silence)
{
    const Signal noise = begin_with_noise();
    shell(FFMPEG "-i a.wav -af 'aselect=not(between(t\\,0.5\\,1))' -c:a pcm_s16le b.mkv");
    const Heard heard = hear("b.mkv");
    assert_holds(heard.channels[0], SECOND * 3 / 2, frames_from(noise, SECOND * 3 / 2));
    ck_assert_str_eq(heard.warnings, "damaged ");
}
END_TEST

START_TEST(a_track_that_cannot_be_decoded_is_told)
{
    begin_with_noise();
    shell(FFMPEG "-i a.wav -map 0 -map 0 -c:a:0 aac -c:a:1 flac b.mkv;"
                 "LC_ALL=C sed -i s/A_AAC/A_XYZ/ b.mkv");
    const Heard heard = hear("b.mkv");
    ck_assert_int_eq(heard.info.channels, 1);
    ck_assert_str_eq(heard.warnings, "track-skipped ");
}
END_TEST

static const struct {
    const char* options;
    int channels;
} SURROUNDS[] = {
    {"-c:a libvorbis", 3},
    {"-c:a libvorbis", 6},
    {"-c:a libvorbis", 7},
    {"-c:a libopus -mapping_family 1", 5},
    {"-c:a libopus -mapping_family 1", 8},
    {"-c:a libopus -mapping_family 255", 6},
};

/* Each channel has a tone of its own, low enough for the LFE. */
START_TEST(ogg_channels_are_numbered_as_in_wav)
{
    enter_scratch_folder();
    const int count = SURROUNDS[_i].channels;
    Signal tones[8];
    for (int c = 0; c < count; ++c) {
        tones[c] = sine(48000, 0.5, 60 + 8 * c);
    }
    write_sound("a.wav", tones, count);
    shell(FFMPEG "-i a.wav -af channelmap=channel_layout=%s %s b.ogg",
          (const char*[]){[3] = "3.0", [5] = "5.0", "5.1", "6.1", "7.1"}[count],
          SURROUNDS[_i].options);
    const Heard heard = hear("b.ogg");
    for (int c = 0; c < count; ++c) {
        assert_holds(heard.channels[c], 0, tones[c]);
    }
}
END_TEST

START_TEST(standard_input_is_either_file)
{
    begin_with_echo(variant(MONO, RATE), 0.5);
    shell("sox ref.wav -b 16 ref.flac; quell render mic.wav ref.flac -o files.flac " SMALL);
    shell("cat mic.wav | quell render - ref.flac -o out.flac " SMALL "&& cmp files.flac out.flac");
    shell("cat ref.flac | quell render mic.wav - -o out.flac " SMALL "&& cmp files.flac out.flac");
    shell("quell render - ref.wav -o out.wav --two-pass " SMALL "< mic.wav");
    ck_assert_int_eq(sound_info("out.wav").frames, 0.5 * RATE);
}
END_TEST

START_TEST(a_flac_keeps_its_tags)
{
    begin_with_noise();
    shell(
        "sox a.wav --comment 'TITLE=Take 2' b.flac; quell render b.flac a.wav -o c.wav --order 16");
    SNDFILE* file = sf_open("c.wav", SFM_READ, &(SF_INFO){0});
    ck_assert_pstr_eq(sf_get_string(file, SF_STR_TITLE), "Take 2");
    sf_close(file);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, phone_and_video_files_are_read_from_files_and_pipes, 0,
                        COUNT(KINDS));
    tcase_add_test(tests, tracks_are_further_channels_on_one_clock);
    tcase_add_test(tests, a_video_is_cleaned_with_its_second_track);
    tcase_add_test(tests, a_gap_in_a_track_is_silence);
    tcase_add_test(tests, a_track_that_cannot_be_decoded_is_told);
    tcase_add_loop_test(tests, ogg_channels_are_numbered_as_in_wav, 0, COUNT(SURROUNDS));
    tcase_add_test(tests, standard_input_is_either_file);
    tcase_add_test(tests, a_flac_keeps_its_tags);
    return "containers and pipes";
}
