#include "host-test/cli/report/alignment.h"

#include "host-test/cli/report/json.h"
#include "host-test/cli/text/terminal.h"

#include <math.h>

/* Less than these is not worth a word. */
static const double LEAST_SHIFT_S = 0.0005;
static const double LEAST_DRIFT = 2e-6;
static const double LEAST_WOW = 1e-4;

/* A step under this is a change of delay, as when a buffer runs dry, and no act of the listener. */
static const double LEAST_EDIT_S = 0.25;

/* No microphone is this far above its own noise. */
static const double IDENTICAL_DB = 90;

enum {
    MOST_BREAKS_TOLD = 6
};

static const struct {
    const char *code, *advice;
} VERDICTS[] = {
    [VERDICT_FOUND] = {"found", ""},
    [VERDICT_SILENT_PRIMARY] = {"silent-primary", "check its track or channels"},
    [VERDICT_SILENT_REFERENCE] = {"silent-reference", "check its track or channels"},
    [VERDICT_TOO_SHORT] = {"too-brief", "give it a few seconds of both"},
    [VERDICT_NO_OVERLAP] = {"no-overlap", "--offset is positive if the reference starts first"},
    [VERDICT_NO_MATCH] = {"no-match", "check that the reference is the very recording that played, "
                                      "within 2% of its speed, or place a faint one with --offset"},
};

Phrase time_in_words(double seconds)
{
    Phrase words;
    const double size = fabs(seconds);
    if (size < 0.9995) {
        snprintf(words.text, sizeof words.text, "%.0f ms", 1000 * size);
    } else if (size < 120) {
        snprintf(words.text, sizeof words.text, "%.1f s", size);
    } else {
        snprintf(words.text, sizeof words.text, "%s", clock_time(size).text);
    }
    return words;
}

Phrase drift_in_words(double speed)
{
    Phrase words;
    const double drift = fabs(speed - 1);
    const char* pace = speed < 1 ? "slow" : "fast";
    if (drift < 0.001) {
        snprintf(words.text, sizeof words.text, "%.0f ppm %s", 1e6 * drift, pace);
    } else {
        snprintf(words.text, sizeof words.text, "%.2g%% %s", 100 * drift, pace);
    }
    return words;
}

static void print_start_and_speed(const CleanFindings* findings)
{
    if (fabs(findings->offset_s) < LEAST_SHIFT_S) {
        printf("The reference starts with the recording");
    } else {
        printf("The reference starts %s %s the recording", time_in_words(findings->offset_s).text,
               findings->offset_s > 0 ? "before" : "into");
    }
    printf(" and runs %s", fabs(findings->speed - 1) < LEAST_DRIFT
                               ? "at its speed"
                               : drift_in_words(findings->speed).text);
    if (findings->wow >= LEAST_WOW) {
        printf(", with %.2g%% of wow", 100 * findings->wow);
    }
    printf(".\n");
}

static void print_break(const CleanPassage* before, const CleanPassage* after)
{
    const double gap_s = after->start_s - before->end_s;
    const double due_s = before->reference_s + before->speed * (after->start_s - before->start_s);
    const double step_s = after->reference_s - due_s;
    printf("At %s it ", clock_time(before->end_s).text);
    if (fabs(step_s) < LEAST_SHIFT_S && gap_s < LEAST_EDIT_S) {
        printf("runs on at %.2f%% of its speed.\n", 100 * after->speed);
    } else if (fabs(step_s) < LEAST_SHIFT_S) {
        printf("is not heard for %s.\n", time_in_words(gap_s).text);
    } else if (fabs(step_s) < LEAST_EDIT_S) {
        printf("slips %s %s.\n", time_in_words(step_s).text, step_s > 0 ? "ahead" : "behind");
    } else if (step_s > 0) {
        printf("skips %s ahead.\n", time_in_words(step_s).text);
    } else if (-step_s < gap_s + LEAST_EDIT_S) {
        printf("pauses for %s.\n", time_in_words(step_s).text);
    } else {
        printf("goes %s back.\n", time_in_words(step_s + gap_s).text);
    }
}

void alignment_print(const CleanFindings* findings, double length_s)
{
    if (findings->verdict != VERDICT_FOUND) {
        return;
    }
    print_start_and_speed(findings);
    for (size_t i = 1; i < findings->passage_count && i <= MOST_BREAKS_TOLD; ++i) {
        print_break(&findings->passages[i - 1], &findings->passages[i]);
    }
    if (findings->passage_count > MOST_BREAKS_TOLD + 1) {
        const size_t more = findings->passage_count - 1 - MOST_BREAKS_TOLD;
        printf("It breaks %zu more time%s: --plot and --json show where.\n", more, plural(more));
    }
    if (length_s - findings->found_s < 1) {
        printf("It is heard throughout");
    } else {
        printf("It is heard for %s of %s", time_in_words(findings->found_s).text,
               time_in_words(length_s).text);
    }
    if (findings->ring_s > 0) {
        printf(", and the room rings for %.*f s", findings->ring_s < 0.2 ? 2 : 1, findings->ring_s);
    }
    printf(".\n");
}

void alignment_warn(const CleanFindings* findings, const Levels* levels, Warnings* warnings)
{
    if (findings->verdict != VERDICT_FOUND) {
        WARN(warnings, VERDICTS[findings->verdict].code, "nothing was removed: %s; %s",
             clean_verdict_text(findings->verdict), VERDICTS[findings->verdict].advice);
    } else if (slice_reduction_db(&levels->whole) > IDENTICAL_DB) {
        WARN(warnings, "identical",
             "nothing is left: the reference should hold only the sound to remove");
    }
}

static json_t* passages_to_json(const CleanFindings* findings)
{
    json_t* list = json_array();
    for (size_t i = 0; i < findings->passage_count; ++i) {
        const CleanPassage* passage = &findings->passages[i];
        json_array_append_new(list, json_pack("{so so so so}", "start_s",
                                              to_json_number(passage->start_s), "end_s",
                                              to_json_number(passage->end_s), "reference_s",
                                              to_json_number(passage->reference_s), "speed",
                                              to_json_number(passage->speed)));
    }
    return list;
}

void alignment_to_json(const CleanFindings* findings, json_t* root)
{
    const bool found = findings->verdict == VERDICT_FOUND;
    const struct {
        const char* key;
        double value;
    } figures[] = {
        {"offset_s", findings->offset_s},
        {"speed", findings->speed},
        {"wow", findings->wow},
        {"found_s", findings->found_s},
        {"ring_s", findings->ring_s},
        {"filter_s", findings->filter_s},
        {"lookahead_s", findings->lookahead_s},
    };
    json_object_set_new(root, "found", json_boolean(found));
    for (size_t i = 0; i < sizeof figures / sizeof *figures; ++i) {
        json_object_set_new(root, figures[i].key,
                            found ? to_json_number(figures[i].value) : json_null());
    }
    json_object_set_new(root, "passages", passages_to_json(findings));
}
