/* What is said of findings and of progress, and the times that new audio is given. */
#include "host-test/cli/decode/timeline.h"
#include "host-test/cli/report/alignment.h"
#include "host-test/cli/text/terminal.h"
#include "host-test/tests/support/suite.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* What `speak` prints on `stream`. */
static const char* said_by(void (*speak)(void), FILE* stream)
{
    static char text[1024];
    FILE* file = tmpfile();
    fflush(stream);
    const int kept = dup(fileno(stream));
    dup2(fileno(file), fileno(stream));
    speak();
    fflush(stream);
    dup2(kept, fileno(stream));
    close(kept);
    rewind(file);
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    return text;
}

static void tell_of_a_restless_listener(void)
{
    CleanPassage passages[] = {{0, 10, 12.3, 1}, {13, 20, 22.3, 1}, {20, 30, 59.3, 1},
                               {30, 40, 9.3, 1}, {45, 70, 24.3, 1}, {70, 80, 49.27, 1}};
    const CleanFindings findings = {.offset_s = 12.3,
                                    .speed = 0.995,
                                    .found_s = 72,
                                    .ring_s = 0.7,
                                    .passages = passages,
                                    .passage_count = 6};
    alignment_print(&findings, 200);
}

START_TEST(each_kind_of_break_has_its_words)
{
    ck_assert_str_eq(said_by(tell_of_a_restless_listener, stdout),
                     "The reference starts 12.3 s before the recording and runs 0.5% slow.\n"
                     "At 0:10 it pauses for 3.0 s.\n"
                     "At 0:20 it skips 30.0 s ahead.\n"
                     "At 0:30 it goes 60.0 s back.\n"
                     "At 0:40 it is not heard for 5.0 s.\n"
                     "At 1:10 it slips 30 ms behind.\n"
                     "It is heard for 72.0 s of 3:20, and the room rings for 0.7 s.\n");
}
END_TEST

static void show_a_quarter_done_in_half_an_hour(void)
{
    ProgressBar bar = progress_begin("cleaning", 8000, 1000, false);
    bar.shown = true;
    bar.begun_s -= 1810;
    progress_report(&bar, 0.25);
}

START_TEST(the_bar_tells_the_time_left)
{
    ck_assert_ptr_nonnull(
        strstr(said_by(show_a_quarter_done_in_half_an_hour, stderr), " 25%, 1:30:"));
}
END_TEST

/* The recorder's clock is 1% fast, which takes more knots than there are. */
START_TEST(a_timeline_follows_hours_of_drift)
{
    static Timeline timeline;
    for (int i = 0; i < 100000; ++i) {
        timeline_note(&timeline, 0.1 * i, 2 + 0.101 * i);
    }
    for (int second = 0; second < 10000; second += 7) {
        ck_assert_double_eq_tol(timeline_time(&timeline, second), 2 + 1.01 * second, 0.1);
    }
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, each_kind_of_break_has_its_words);
    tcase_add_test(tests, the_bar_tells_the_time_left);
    tcase_add_test(tests, a_timeline_follows_hours_of_drift);
    return "words and times";
}
