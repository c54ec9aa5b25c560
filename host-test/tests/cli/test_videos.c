/* `quell clean` into containers: one track is replaced, and all else stays as it was. */
#include "host-test/tests/cli/support/reading.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PICTURE "-f lavfi -i testsrc=size=32x32:rate=5:duration=3 "
#define TRACKS "-map 0 -map 1 -map 2 "

/* A talker over the echo, so that the cleaned track can be told from silence, and placed in time.
 */
static Scene begin_with_talker(void)
{
    enter_scratch_folder();
    const Scene scene = room_scene(variant(MONO, 8000), 3, white_noise, -6);
    write_scene(&scene);
    return scene;
}

static void assert_same_answer(const char* command, const char* a, const char* b)
{
    char* first = strdup(shell("f=%s; %s", a, command));
    ck_assert_str_ne(first, "");
    ck_assert_str_eq(shell("f=%s; %s", b, command), first);
    free(first);
}

/* When the loudest sample of the first audio track plays, in seconds after the first picture. It
 * leaves the hashes of the other two streams in NAME.sums. */
static double click_s(const char* name)
{
    shell(FFMPEG
          "-y -copyts -i %s -map 0:1 -af aresample=8000:async=1:min_hard_comp=0.004:first_pts=0 "
          "-c:a pcm_f32le track.wav -map 0:0 -map 0:2 -c copy -f streamhash %s.sums "
          "-map 0:0 -frames 1 -enc_time_base 1/1000 -fps_mode passthrough -f framecrc first",
          name, name);
    const double picture_s = strtod(shell("tail -1 first | cut -d, -f3"), NULL) / 1000;
    const Signal track = read_sound("track.wav", 0);
    size_t peak = 0;
    for (size_t n = 0; n < track.frames; ++n) {
        peak = fabsf(track.samples[n]) > fabsf(track.samples[peak]) ? n : peak;
    }
    return (double)peak / track.rate - picture_s;
}

static const struct {
    const char *making, *in, *out;
} VIDEOS[] = {
    {"-c:v mpeg4 -bf 2 -c:a aac -b:a 48k", "in.mkv", "out.mkv"},
    {"-c:v mpeg4 -bf 2 -c:a aac -b:a 48k", "in.mp4", "out.mp4"},
    {"-c:v libvpx -c:a libopus", "in.webm", "out.webm"},
    {"-c:v mpeg4 -c:a pcm_s16le", "in.mov", "out.mkv"},
    /* The recorder lost 30 ms three times, each too little for the reader to fill. */
    {"-c:v mpeg4 -c:a flac -frame_size 256 -af "
     "'asetnsamples=256,asetpts=PTS+floor(N/6400)*0.03/TB'",
     "in.mkv", "out.mkv"},
};

/* The microphone's track starts late, and has a click near its end. */
START_TEST(a_video_keeps_its_picture_its_other_track_and_its_sync)
{
    Scene scene = begin_with_talker();
    scene.primary[0].samples[frames_in(&scene, 2.7)] = 0.9F;
    write_scene(&scene);
    const char* in = VIDEOS[_i].in;
    const char* out = VIDEOS[_i].out;
    shell(FFMPEG PICTURE "-itsoffset 0.5 -i mic.wav -i ref.wav " TRACKS "%s %s", VIDEOS[_i].making,
          in);
    char arguments[64];
    snprintf(arguments, sizeof arguments, "clean %s -o %s", in, out);
    ck_assert_double_gt(number_at(assert_warns(arguments, ""), "reduction_db"), 3);
    ck_assert_double_eq_tol(click_s(out), click_s(in), 0.002);
    assert_same_answer("cat $f.sums", in, out);
}
END_TEST

/* Not with FLAC: beside a cover, the MP4 writer of FFmpeg 5 then leaks 64 bytes. */
START_TEST(labels_chapters_subtitles_and_covers_stay)
{
    begin_with_talker();
    shell("printf '1\\n00:00:00,500 --> 00:00:01,000\\nhello\\n' > a.srt; printf ';FFMETADATA1\\n"
          "title=Show\\n[CHAPTER]\\nTIMEBASE=1/10\\nSTART=0\\nEND=20\\ntitle=One\\n' > tags");
    shell(FFMPEG PICTURE
          "-frames 1 cover.png; " FFMPEG PICTURE "-i ref.wav -i mic.wav -i a.srt -i tags " TRACKS
          "-map 3 -map_metadata 4 -c:v mpeg4 -c:a aac -metadata:s:2 title=Mic -metadata:s:2 "
          "language=fra -attach cover.png -metadata:s:t mimetype=image/png in.mkv");
    assert_warns("clean in.mkv --primary-track 2 -o out.mkv", "");
    assert_same_answer(
        "ffprobe -v error -of csv -show_entries stream=codec_name:stream_tags=title,language:"
        "stream_disposition=attached_pic:chapter=end_time:chapter_tags:format_tags=title $f",
        "in.mkv", "out.mkv");
    assert_warns("clean in.mkv --primary-track 2 -o out.mp4", "track-dropped");
}
END_TEST

START_TEST(a_lossy_track_in_which_nothing_is_found_is_copied_and_the_picture_stays_turned)
{
    begin_with_talker();
    shell(FFMPEG PICTURE "-i mic.wav -c:v mpeg4 a.mp4; " FFMPEG
                         "-i a.mp4 -c copy -metadata:s:v rotate=90 in.mp4; "
                         "sox mic.wav ref.wav vol 0");
    assert_warns("clean in.mp4 ref.wav -o out.mp4", "silent-reference");
    assert_same_answer(FFMPEG "-i $f -c copy -f streamhash -; ffprobe -v error -show_entries "
                              "stream_side_data=rotation $f",
                       "in.mp4", "out.mp4");
}
END_TEST

START_TEST(the_primarys_track_gives_the_rate_the_samples_and_the_length)
{
    Scene scene = begin_with_talker();
    shell("sox ref.wav a.wav pad 0 1; " FFMPEG
          "-i a.wav -itsoffset 0.25 -i mic.wav -map 0 -map 1 -ar:0 16000 "
          "-c:0 pcm_s24le -c:1 pcm_s16le in.mka");
    shell("cat in.mka | quell clean - --primary-track 2 -o out.wav");
    const SF_INFO info = sound_info("out.wav");
    ck_assert(info.samplerate == 8000 && info.format == (SF_FORMAT_WAV | SF_FORMAT_PCM_16));
    ck_assert_int_eq(info.frames, 3 * 8000);
    scene.out[0] = read_sound("out.wav", 0);
    ck_assert_double_gt(removed_db(&scene, 0, 3), 10);
}
END_TEST

START_TEST(a_lossless_track_keeps_its_bits_where_the_reference_is_absent)
{
    begin_with_talker();
    shell("sox -R -n -r 8000 a.wav synth 2 noise gain -20; sox a.wav mic.wav -b 24 in.wav; " FFMPEG
          "-i in.wav -c:a alac in.m4a; quell clean in.m4a ref.wav --offset -2 -o out.m4a");
    const Signal out = hear("out.m4a").channels[0];
    const Signal in = read_sound("in.wav", 0);
    ck_assert_uint_eq(out.frames, in.frames);
    assert_same_signal(excerpt(out, 0, 1), excerpt(in, 0, 1));
    ck_assert_double_gt(above_error_db(in, out, silence(8000, 5), 2, 5), 3);
}
END_TEST

START_TEST(an_audio_file_is_written_into_a_container_in_time)
{
    static const char* const names[] = {"out.m4a", "out.mka"};
    const Scene scene = begin_with_talker();
    shell("sox mic.wav ref.wav vol 0; quell clean " INPUTS " -o %s", names[_i]);
    const Heard heard = hear(names[_i]);
    assert_holds(heard.channels[0], 0, scene.primary[0]);
    ck_assert_str_eq(heard.warnings, "");
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, a_video_keeps_its_picture_its_other_track_and_its_sync, 0,
                        COUNT(VIDEOS));
    tcase_add_test(tests, labels_chapters_subtitles_and_covers_stay);
    tcase_add_test(tests,
                   a_lossy_track_in_which_nothing_is_found_is_copied_and_the_picture_stays_turned);
    tcase_add_test(tests, the_primarys_track_gives_the_rate_the_samples_and_the_length);
    tcase_add_test(tests, a_lossless_track_keeps_its_bits_where_the_reference_is_absent);
    tcase_add_loop_test(tests, an_audio_file_is_written_into_a_container_in_time, 0, 2);
    return "videos";
}
