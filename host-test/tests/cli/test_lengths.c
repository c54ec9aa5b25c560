/* Every input is read to its true end, whatever its header says, and its faults are told. */
#include "host-test/tests/cli/support/reading.h"

#include <inttypes.h>

enum {
    RIFF_SIZE = 4, /* offsets in a.wav */
    DATA_SIZE = 40,
    HEADER = 44,
};

static void declare(uint32_t bytes)
{
    patch_u32("a.wav", RIFF_SIZE, bytes + HEADER - 8);
    patch_u32("a.wav", DATA_SIZE, bytes);
}

static const struct {
    uint32_t declared;
    const char *of_file, *of_pipe;
} HEADERS[] = {
    {0, "stale-length ", ""},                  /* a recorder crashed */
    {20000, "stale-length ", "stale-length "}, /* some time after it last wrote its header */
    {0x7FFFF000, "", ""},                      /* sox wrote to a pipe */
    {0xFFFFFFFF, "", ""},                      /* FFmpeg did */
    {0xB0000000, "cut-short ", "cut-short "},
};

START_TEST(a_wav_is_read_whatever_length_it_declares)
{
    const Signal noise = begin_with_noise();
    declare(HEADERS[_i].declared);
    const Heard file = hear("a.wav");
    const Heard pipe = hear_piped("a.wav");
    ck_assert_int_eq(file.info.frames, NOISE_FRAMES);
    ck_assert(file.channels[0].frames == NOISE_FRAMES && pipe.channels[0].frames == NOISE_FRAMES);
    assert_same_signal(file.channels[0], noise);
    assert_same_signal(pipe.channels[0], noise);
    ck_assert_str_eq(file.warnings, HEADERS[_i].of_file);
    ck_assert_str_eq(pipe.warnings, HEADERS[_i].of_pipe);
}
END_TEST

START_TEST(what_sox_wrote_to_a_pipe_is_read_without_its_extra_headers)
{
    const Signal noise = begin_with_noise();
    shell("sox -V1 a.wav -t %s - | cat > piped", _i ? "w64" : "caf");
    const Heard both[] = {hear("piped"), hear_piped("piped")};
    ck_assert_int_eq(both[0].info.frames, NOISE_FRAMES);
    for (int i = 0; i < COUNT(both); ++i) {
        ck_assert_uint_eq(both[i].channels[0].frames, NOISE_FRAMES);
        assert_same_signal(both[i].channels[0], noise);
        ck_assert_str_eq(both[i].warnings, "");
    }
}
END_TEST

START_TEST(a_compressed_wav_is_read_past_a_stale_length)
{
    const Signal noise = begin_with_noise();
    shell("sox a.wav -e ima-adpcm b.wav");
    patch_u32("b.wav", RIFF_SIZE, 2560 + 52);
    patch_u32("b.wav", 56, 2560);
    const Heard heard = hear("b.wav");
    assert_holds(heard.channels[0], 0, noise);
    ck_assert_str_eq(heard.warnings, "stale-length ");
}
END_TEST

START_TEST(what_follows_the_samples_is_not_played)
{
    static const char* const trailers[] = {
        "printf 'LIST\\377\\0\\0\\0INFO and cut short'",
        "printf 'odd1\\3\\0\\0\\0abc\\0odd2\\10\\0\\0\\0abcdefgh'",
        "printf 'TAG%125s' title",
        "head -c 468 /dev/zero",
    };
    begin_with_noise();
    shell("%s >> a.wav", trailers[_i]);
    const Heard both[] = {hear("a.wav"), hear_piped("a.wav")};
    for (int i = 0; i < COUNT(both); ++i) {
        ck_assert_uint_eq(both[i].channels[0].frames, NOISE_FRAMES);
        ck_assert_str_eq(both[i].warnings, "");
    }
}
END_TEST

START_TEST(a_finished_wav_may_end_in_malformed_chunks)
{
    begin_with_noise();
    shell("printf 'odd1\\3\\0\\0\\0abc\\1\\2\\3 and then no chunk' >> a.wav");
    patch_u32("a.wav", RIFF_SIZE, HEADER - 8 + 2 * NOISE_FRAMES + 32);
    ck_assert_uint_eq(hear("a.wav").channels[0].frames, NOISE_FRAMES);
}
END_TEST

START_TEST(samples_that_spell_a_chunk_are_played)
{
    begin_with_noise();
    declare(20000);
    patch_u32("a.wav", HEADER + 20000, 0x64636261);
    patch_u32("a.wav", HEADER + 20004, 100);
    ck_assert_uint_eq(hear("a.wav").channels[0].frames, NOISE_FRAMES);
}
END_TEST

/* The files are sparse, and their length is found without reading them. 4 GiB is no whole number of
 * their frames. */
START_TEST(a_wav_goes_on_past_2_and_4_gib)
{
    static const int64_t frames[] = {900000000, 1500000001, 3000000000};
    const int64_t bytes = 3 * frames[_i];
    enter_scratch_folder();
    shell("sox -r 16000 -n -b 24 -t wavpcm a.wav trim 0 0; truncate -s %" PRId64 " a.wav",
          HEADER + bytes + bytes % 2);
    declare(_i == 0 ? 0x7FFFF000 : (uint32_t)bytes);
    shell(_i == 0 ? ":" : "printf 'LIST\\4\\0\\0\\0INFO' >> a.wav");
    static Reader reader;
    Error error;
    ck_assert(reader_open(&reader, "a.wav", &error));
    ck_assert_int_eq(reader.audio.info.frames, frames[_i]);
    reader_close(&reader);
}
END_TEST

/* A length that is guessed from its loud start is too short. The encoder's delay stays in. */
START_TEST(an_mp3_without_a_length_is_read_whole)
{
    const Signal noise = begin_with_noise();
    shell("sox a.wav b.wav pad 0 3; sox b.wav a.wav c.wav;" FFMPEG
          "-i c.wav -q:a 2 -f mp3 - | cat > v.mp3");
    const Heard heard = hear("v.mp3");
    assert_holds(heard.channels[0], 5 * SECOND + 1105, noise);
    ck_assert_str_eq(heard.warnings, "");
}
END_TEST

START_TEST(joined_files_follow_each_other_to_the_sample)
{
    static const char* const types[] = {"mp3", "ogg", "opus", "flac", "wav", "aiff"};
    const Signal noise = begin_with_noise();
    shell(FFMPEG
          "-i a.wav -b:a 64k -write_id3v1 1 -metadata title=A -f %s one; cat one one one > j",
          types[_i]);
    const Heard both[] = {hear("j"), hear_piped("j")};
    for (int i = 0; i < COUNT(both); ++i) {
        ck_assert_uint_eq(both[i].channels[0].frames, 3 * NOISE_FRAMES);
        assert_holds(both[i].channels[0], 2 * NOISE_FRAMES, noise);
        ck_assert_str_eq(both[i].warnings, "");
    }
}
END_TEST

START_TEST(a_joined_file_takes_the_rate_and_channels_of_the_first)
{
    const Signal noise = begin_with_noise();
    shell(FFMPEG "-i a.wav -b:a 64k a.mp3 -ar 48000 -ac 2 b.mp3; cat a.mp3 b.mp3 > j");
    const Heard heard = hear("j");
    ck_assert_int_eq(heard.info.channels, 1);
    ck_assert_uint_eq(heard.channels[0].frames, 2 * NOISE_FRAMES);
    assert_holds(heard.channels[0], NOISE_FRAMES, noise);
}
END_TEST

static const char* const FRAGILE[] = {
    "-f flac",
    "-b:a 64k -page_duration 100000 -f ogg",
    "-c:a libopus -b:a 64k -page_duration 100000 -f ogg",
    "-b:a 64k -movflags faststart -f mp4",
    "-c:a flac -cluster_time_limit 100 -f matroska",
    "-b:a 64k -f mp3",
    "-f w64",
    "-f caf",
};

START_TEST(a_truncated_file_gives_what_it_has_and_says_so)
{
    Signal noise = begin_with_noise();
    shell(FFMPEG "-i a.wav %s b; truncate -s $(($(stat -c %%s b) * 3 / 4)) b", FRAGILE[_i]);
    const Heard heard = hear("b");
    noise.frames /= 2;
    assert_holds(heard.channels[0], 0, noise);
    assert_contains(heard.warnings, "cut-short");
}
END_TEST

/* Only the first five can tell where they are after a loss. */
START_TEST(audio_after_damage_stays_in_its_place)
{
    const Signal noise = begin_with_noise();
    shell(FFMPEG "-i a.wav %s b; yes | head -c 700 | "
                 "dd of=b bs=1 seek=$(($(stat -c %%s b) / 2)) conv=notrunc",
          FRAGILE[_i]);
    const Heard heard = hear("b");
    assert_holds(heard.channels[0], SECOND * 8 / 5, frames_from(noise, SECOND * 8 / 5));
    ck_assert_str_eq(heard.warnings, "damaged ");
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, a_wav_is_read_whatever_length_it_declares, 0, COUNT(HEADERS));
    tcase_add_loop_test(tests, what_sox_wrote_to_a_pipe_is_read_without_its_extra_headers, 0, 2);
    tcase_add_test(tests, a_compressed_wav_is_read_past_a_stale_length);
    tcase_add_loop_test(tests, what_follows_the_samples_is_not_played, 0, 4);
    tcase_add_test(tests, a_finished_wav_may_end_in_malformed_chunks);
    tcase_add_test(tests, samples_that_spell_a_chunk_are_played);
    tcase_add_loop_test(tests, a_wav_goes_on_past_2_and_4_gib, 0, 3);
    tcase_add_test(tests, an_mp3_without_a_length_is_read_whole);
    tcase_add_loop_test(tests, joined_files_follow_each_other_to_the_sample, 0, 6);
    tcase_add_test(tests, a_joined_file_takes_the_rate_and_channels_of_the_first);
    tcase_add_loop_test(tests, a_truncated_file_gives_what_it_has_and_says_so, 0, COUNT(FRAGILE));
    tcase_add_loop_test(tests, audio_after_damage_stays_in_its_place, 0, 5);
    return "true lengths";
}
