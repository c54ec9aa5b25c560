/* Whatever goes wrong gets one line that names the cause, and leaves the files as they were. */
#include "host-test/tests/cli/support/command.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define RENDER "quell render " INPUTS " -o out.wav "
#define CLEAN "quell clean " INPUTS " -o out.wav "
#define VIDEO                                                                                      \
    "ffmpeg -f lavfi -i color=size=16x16:duration=0.4 -i mic.wav -i ref.wav -map 0 -map 1 -map 2 " \
    "-c:v mpeg4 -c:a flac a.mkv"

static const struct {
    const char *set_up, *command, *cause;
} REFUSALS[] = {
    {":", "quell wash", "unknown command 'wash'"},
    {":", "quell render " INPUTS, "name the output"},
    {":", RENDER "--fast", "unknown option '--fast'"},
    {":", RENDER "--set", "a value must follow '--set'"},
    {":", RENDER "-o other.wav", "given twice"},
    {":", RENDER "third.wav", "one argument too many"},
    {":", RENDER "--set depth=3", "unknown control 'depth'"},
    {":", RENDER "--set order", "SYMBOL=VALUE"},
    {":", RENDER "--set order=65537", "from 1 to 65536"},
    {":", RENDER "--set order=1.5", "whole number"},
    {":", RENDER "--set delay=nan", "from 0 to 1000 ms"},
    {":", RENDER "--set delay=1s", "from 0 to 1000 ms"},
    {":", RENDER "--set forgetting=0,5", "without a comma"},
    {":", RENDER "--set adapt=2", "on or off"},
    {":", RENDER "--set lag=1", "is a reading"},
    {":", RENDER "--algorithm best", "Fast transversal"},
    {":", RENDER "--preset best", "drum-bleed"},
    {":", RENDER "--lambda 1.5", "up to 1"},
    {":", RENDER "--lambda 0.9", "the least is 0.94688"},
    {":", RENDER "--lambda 0.99999999999", "too close to 1"},
    {":", RENDER "--lambda 0.999 --set forgetting=1", "only one"},
    {":", RENDER "--primary-channels 2", "only 1 channel"},
    {":", RENDER "--reference-channels 0", "counted from 1"},
    {":", RENDER "--removed ./out.wav", "two outputs"},
    {":", RENDER "--plot nowhere/plot.png", "No such file"},
    {":", RENDER "--plot plot.pdf", "PNG"},
    {":", RENDER "--save-path path.mp3", "WAV"},
    {":", "quell render " INPUTS " -o out.m4a", "extension"},
    {":", "quell render mic.wav -o out.wav", "second file"},
    {":", "QUELL_BUNDLE=. " RENDER, "not an LV2 bundle"},
    {":", "quell fit " INPUTS " -o path.wav --set suppress=3", "a fit has no suppress"},
    {":", "quell jack --set order=0", "from 1 to 65536"},
    {":", "quell list files", "cannot list 'files'"},
    {"rm ref.wav", RENDER, "'ref.wav': No such file"},
    {": > mic.wav", RENDER, "it is empty"},
    {":", "quell render " INPUTS " -o -", "cannot go to standard output"},
    {"rm mic.wav; mkdir mic.wav", RENDER, "it is a folder"},
    {"seq 999 > a.mp3", "quell render a.mp3 ref.wav -o out.wav", "not in an audio format"},
    {"truncate -s 30 mic.wav", RENDER, "cut short"},
    {"sox -n -r 16000 mic.wav trim 0 0", RENDER, "holds no audio"},
    {"sox ref.wav -r 4000 mic.wav", RENDER, "4000 Hz"},
    {"sox ref.wav -c 6 mic.wav", RENDER, "--primary-channels"},
    {"sox ref.wav a.flac; truncate -s 200 a.flac", "quell render a.flac ref.wav -o out.wav",
     "no audio that can be decoded"},
    {"ffmpeg -i ref.wav a.m4a; truncate -s 999 a.m4a", "quell render a.m4a ref.wav -o out.wav",
     "cut short"},
    {"ffmpeg -i ref.wav a.m4a", "quell render a.m4a ref.wav -o out.m4a", "extension"},
    {"ffmpeg -f lavfi -i color=size=16x16:duration=0.1 -c:v mpeg4 a.mp4",
     "quell render a.mp4 ref.wav -o out.wav", "no audio track"},
    {"printf 'ffconcat version 1.0\\nfile ref.wav\\n' > a.mp4",
     "quell render a.mp4 ref.wav -o out.wav", "not in an audio format"},
    {"printf '#EXTM3U\\n#EXT-X-TARGETDURATION:1\\n#EXTINF:1,\\nref.wav\\n#EXT-X-ENDLIST\\n' > "
     "a.m3u8",
     "quell render a.m3u8 ref.wav -o out.wav", "not in an audio format"},
    {":", "quell render file:mic.wav ref.wav -o out.wav", "No such file"},
    {":", "quell render - - -o out.wav < mic.wav", "only one of the two"},
    {":", "quell render - ref.wav -o mic.wav < mic.wav", "one of the inputs"},
    {":", ": | quell render - ref.wav -o out.wav", "it is empty"},
    {":", "yes 2>&- | quell render - ref.wav -o out.wav", "not in an audio format"},
    {":", ": | quell render - ref.wav -o out.wav --two-pass", "cannot be a pipe"},
    {"sox ref.wav a.flac", "cat a.flac | TMPDIR=nowhere quell render - ref.wav -o out.wav",
     "TMPDIR"},
    {"mkfifo pipe", "quell render pipe ref.wav -o out.wav --two-pass", "cannot be a pipe"},
    {"mkfifo out.wav", RENDER, "not a regular file"},
    {":", "quell render " INPUTS " -o ./mic.wav", "one of the inputs"},
    {":", "quell fit " INPUTS " -o ref.wav", "one of the inputs"},
    {"ln -s ref.wav out.wav", RENDER, "one of the inputs"},
    {"ln mic.wav gone.wav", RENDER "--removed gone.wav", "one of the inputs"},
    {"cp ref.wav p.wav", RENDER "--load-path p.wav --removed p.wav", "one of the inputs"},
    {"cp ref.wav p.wav", "ulimit -f 8; " RENDER "--load-path p.wav --save-path p.wav", "too large"},
    {":", RENDER "--load-path ref.wav --save-path ref.wav", "one of the inputs"},
    {"sox ref.wav -c 2 p.wav", RENDER "--load-path p.wav", "1 primary and 2 reference"},
    {"truncate -s 17M p.wav", RENDER "--load-path p.wav", "at most 16 MiB"},

    {":", CLEAN "--two-pass", "unknown option '--two-pass'"},
    {":", CLEAN "--set order=16", "only suppress"},
    {":", CLEAN "--set suppress=61", "from 0 to 60 dB"},
    {":", CLEAN "--offset 1:30", "it takes seconds"},
    {":", CLEAN "--threads 0", "from 1 to 64"},
    {":", CLEAN "--primary-track 2", "only 1 track"},
    {":", CLEAN "--primary-track 1 --primary-channels 1", "only one of"},
    {":", CLEAN "--reference-channels 1-9", "up to 8 channels"},
    {":", CLEAN "--removed ref.wav", "one of the inputs"},
    {":", "TMPDIR=nowhere " CLEAN, "TMPDIR"},
    {":", "quell clean " INPUTS " -o out.xyz", "mp3, m4a"},
    {"sox mic.wav -c 9 ref.wav", CLEAN, "choose up to 8 with --reference-channels"},
    {"sox mic.wav -b 8 -r 8000 a.wav; printf '\\0\\0\\0\\20' | dd of=a.wav bs=1 seek=40 "
     "conv=notrunc",
     "cat a.wav | quell clean - ref.wav -o out.wav", "limit of 6 hours"},
    {VIDEO, "quell clean a.mkv -o out.webm", "does not hold the primary's mpeg4 picture"},
    {VIDEO, "quell clean a.mkv ref.wav --primary-channels 1,2 -o out.mkv", "replaces one track"},

    /* A limit on the size of files, in blocks of 512 bytes, stands in for a full disk. */
    {"echo old > out.wav", "ulimit -f 8; " RENDER, "'out.wav': File too large"},
    {"echo old > out.wav", "ulimit -f 8; " CLEAN, "cannot hold the decoded 'mic.wav'"},
    {":", "ulimit -f 50; " CLEAN, "'out.wav': File too large"},
    {":", "ulimit -f 50; quell clean " INPUTS " -o out.mkv", "'out.mkv': File too large"},
    {":", "ulimit -f 8; quell render " INPUTS " -o out.flac", "File too large"},
    {":", "ulimit -f 1; quell render " INPUTS " -o out.mp3", "File too large"},
    {":", "ulimit -f 8; quell render " INPUTS " -o out.ogg", "File too large"},
    {"sox -n -r 16000 room.wav synth 1 noise vol 0.001",
     "ulimit -f 64; " RENDER "--load-path room.wav --set adapt=off --save-path p.wav",
     "'p.wav': File too large"},
    {"quell render " INPUTS " -o a.wav --plot a.png", "ulimit -f 64; " RENDER "--plot p.png",
     "'p.png': File too large"},
};

START_TEST(is_refused)
{
    begin_with_echo(variant(MONO, RATE), 0.4);
    shell("%s", REFUSALS[_i].set_up);
    assert_refused(REFUSALS[_i].command, REFUSALS[_i].cause);
}
END_TEST

/* The primary comes through a pipe that stays open, so the render is under way and cannot end. */
START_TEST(a_signal_leaves_no_half_file)
{
    static const int signals[] = {SIGINT, SIGTERM};
    begin_with_echo(variant(MONO, RATE), 3);
    shell("mkfifo pipe; mkdir to; echo old > to/out.wav");
    const pid_t feeder = spawn("sh -c 'exec > pipe; head -c 150000 mic.wav; exec sleep 300'");
    const pid_t quell = spawn("quell render pipe ref.wav -o to/out.wav --removed to/gone.wav");
    wait_until("test $(find to -size +50k | wc -l) = 2");
    kill(quell, signals[_i]);
    const int status = wait_for(quell);
    stop(feeder);
    ck_assert(WIFSIGNALED(status) && WTERMSIG(status) == signals[_i]);
    ck_assert_str_eq(shell("ls -A to; cat to/out.wav"), "out.wav\nold\n");
}
END_TEST

START_TEST(a_signal_leaves_nothing_of_a_cleaning)
{
    begin_with_echo(variant(MONO, RATE), 3);
    shell("mkfifo pipe; mkdir to; echo old > to/out.m4a");
    const pid_t feeder =
        spawn("sh -c 'exec > pipe; head -c 150000 ref.wav; touch fed; exec sleep 300'");
    const pid_t quell = spawn("env TMPDIR=to quell clean mic.wav pipe -o to/out.m4a");
    wait_until("test -e fed -a $(ls -A to | wc -l) = 2");
    kill(quell, SIGINT);
    const int status = wait_for(quell);
    stop(feeder);
    ck_assert(WIFSIGNALED(status) && WTERMSIG(status) == SIGINT);
    ck_assert_str_eq(shell("ls -A to; cat to/out.m4a"), "out.m4a\nold\n");
}
END_TEST

START_TEST(an_output_keeps_its_permissions_and_its_link)
{
    begin_with_echo(variant(MONO, RATE), 0.1);
    shell("umask 027; " RENDER "&& echo > kept.wav && chmod 604 kept.wav && ln -s kept.wav to.wav");
    shell("quell render " INPUTS " -o to.wav && test -L to.wav");
    ck_assert_str_eq(shell("stat -c %%a out.wav kept.wav"), "640\n604\n");
    ck_assert_int_eq(sound_info("kept.wav").frames, 0.1 * RATE);
}
END_TEST

static long peak_kilobytes(const char* take)
{
    const pid_t quell = spawn("quell render %s -o out.wav --order 16 --set align=0 --set adapt=0 "
                              "--removed gone.wav --plot plot.png",
                              take);
    int status = 0;
    struct rusage usage;
    ck_assert(wait4(quell, &status, 0, &usage) == quell && status == 0);
    return usage.ru_maxrss;
}

/* One track of the long take is 19 MB as floats. */
START_TEST(memory_does_not_grow_with_the_take)
{
    enter_scratch_folder();
    shell("sox -R -r 8000 -c 2 -n -b 8 short.wav synth 20 noise noise gain -9 && "
          "sox short.wav long.wav repeat 29");
    peak_kilobytes("short.wav"); /* which may build the font cache */
    const long brief = peak_kilobytes("short.wav");
    ck_assert_int_lt(peak_kilobytes("long.wav"), brief + 2000);
    ck_assert_int_eq(sound_info("out.wav").frames, 600 * 8000);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, is_refused, 0, COUNT(REFUSALS));
    tcase_add_loop_test(tests, a_signal_leaves_no_half_file, 0, 2);
    tcase_add_test(tests, a_signal_leaves_nothing_of_a_cleaning);
    tcase_add_test(tests, an_output_keeps_its_permissions_and_its_link);
    tcase_add_test(tests, memory_does_not_grow_with_the_take);
    return "refusals and safe output";
}
