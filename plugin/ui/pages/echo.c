#include "plugin/jobs/echo.h"

#include "dsp/base/algorithm_names.h"
#include "plugin/ui/pages/page.h"

/* With the echo this far down, a tail is worth a hint and no warning. */
static const float DEEP_DB = 25;

static long algorithm_of(const Mirror* mirror)
{
    return lround(mirror_value(mirror, ECHO_PORT_ALGORITHM));
}

static bool is_textbook(const Mirror* mirror)
{
    return algorithm_of(mirror) != ALGORITHM_SUBBAND;
}

static bool takes_steps(const Mirror* mirror)
{
    const long algorithm = algorithm_of(mirror);
    return algorithm >= ALGORITHM_AFFINE_PROJECTION && algorithm <= ALGORITHM_LMS;
}

static bool forgets(const Mirror* mirror)
{
    return !takes_steps(mirror);
}

static bool is_manual(const Mirror* mirror)
{
    return !mirror_is_on(mirror, ECHO_PORT_ALIGN);
}

static const Control CONTROLS[] = {
    {KNOB, TAB_MAIN, ECHO_PORT_ORDER, LENGTH, "Length",
     .tip = "How long an echo can be removed. Make it as long as the room rings. Shorter learns "
            "sooner."},
    {KNOB, TAB_MAIN, ECHO_PORT_FORGETTING, MEMORY, "Memory",
     "Shorter follows movement sooner. Longer cancels deeper while nothing moves.",
     .used = forgets},
    {KNOB, TAB_MAIN, ECHO_PORT_SUPPRESS, DEPTH, "Suppress",
     "Turns down the echo that subtraction leaves. Meant for calls. It adds up to 10 ms of "
     "latency.",
     .step = 1},
    {SWITCH, TAB_MAIN, ECHO_PORT_NONLINEAR, NUMBER, "Distorting speaker",
     .tip = "Also learns the distortion of a small or overdriven loudspeaker."},

    {MENU, TAB_ALGORITHM, ECHO_PORT_ALGORITHM, NUMBER, "Algorithm",
     "Subband RLS suits nearly everything. The others are for short paths, and for study.",
     .choices = ALGORITHM_NAMES},
    {KNOB, TAB_ALGORITHM, ECHO_PORT_ORDER, TAPS, "Order",
     .tip = "Length, in taps for each reference. Each algorithm has a cap."},
    {KNOB, TAB_ALGORITHM, ECHO_PORT_FORGETTING, FORGETTING, "Forgetting",
     "Memory, as the weight that old sound keeps after 100 ms.", .used = forgets},
    {KNOB, TAB_ALGORITHM, ECHO_PORT_STEP, NUMBER, "Step size",
     "Larger learns sooner, and smaller cancels deeper.", .used = takes_steps},
    {KNOB, TAB_ALGORITHM, ECHO_PORT_REGULARIZATION, NUMBER, "Regularization",
     "The initial delta. Larger starts more cautiously.", .used = is_textbook},
    {SWITCH, TAB_ALGORITHM, ECHO_PORT_PROTECT, NUMBER, "Protect",
     .tip = "Keeps the output from passing 6 dB above the input's recent peak, and withdraws an "
            "estimate that does harm."},
    {SWITCH, TAB_ALGORITHM, ECHO_PORT_SCALE, NUMBER, "Taps at 48 kHz",
     .tip = "Order counts taps at 48 kHz, and so lasts as long at every sample rate."},

    {SWITCH, TAB_TIMING, ECHO_PORT_ALIGN, NUMBER, "Auto align",
     .tip = "Finds the echo's delay, up to 1 s, and follows its jumps and drift."},
    {KNOB, TAB_TIMING, ECHO_PORT_DELAY, MILLISECONDS, "Delay",
     "Delays the reference. Set it a little below the echo's lag.", 5, .used = is_manual},
    {KNOB, TAB_TIMING, ECHO_PORT_LOOKAHEAD, MILLISECONDS, "Lookahead",
     "Delays the input, for a reference that arrives after its echo. It is reported as latency.",
     .step = 1},
    {READING, TAB_TIMING, ECHO_PORT_LAG, MILLISECONDS, "Lag",
     "The time by which the echo follows the reference.", .step = 0.1},
    {READING, TAB_TIMING, ECHO_PORT_DRIFT, PPM, "Drift",
     "How far the clocks of the input and the reference differ.", .step = 1},

    LEARN_SWITCH,
    MONITOR_SWITCH(ECHO_PORT_MONITOR),
    RESET_BUTTON,
    POWER_SWITCH(ECHO_PORT_ENABLED),
};

static Words cancelling_words(const Mirror* mirror)
{
    const double lag_ms = mirror_value(mirror, ECHO_PORT_LAG);
    const double needed_ms = ceil(1 - lag_ms);
    if (lag_ms < -0.5 - mirror_value(mirror, ECHO_PORT_LOOKAHEAD) &&
        needed_ms <= MAX_LOOKAHEAD_MS) {
        return (Words){TONE_WARNING, "The echo comes before its reference",
                       text_of("Under Timing, raise Lookahead to %.0f ms.", needed_ms)};
    }
    const double taps = mirror_value(mirror, ECHO_PORT_TAPS);
    if (is_textbook(mirror) && 2 * taps < mirror_value(mirror, ECHO_PORT_ORDER) && taps > 0) {
        return (Words){TONE_WARNING, "This algorithm is far shorter than Length",
                       text_of("It holds %.3g ms. For a room, choose Subband RLS under Algorithm.",
                               1000 * taps / mirror->rate)};
    }
    if (mirror->view.sketch.outlasted) {
        const bool deep = mirror->view.down_db > DEEP_DB;
        return words_of(deep ? TONE_WORKING : TONE_WARNING,
                        deep ? "Removing the echo" : "The room rings for longer than the filter",
                        mirror_value(mirror, ECHO_PORT_ORDER) < MAX_ORDER_48K
                            ? "Raise Length to remove the room's tail too."
                            : "Raise Suppress to turn the room's tail down.");
    }
    return (Words){TONE_WORKING, "Removing the echo",
                   text_of("The echo comes %.0f ms after the reference.", fmax(0, lag_ms))};
}

static Words silent_reference_words(const Mirror* mirror)
{
    if (mirror->has_worked || mirror->view.sketch.count > 0) {
        return words_of(TONE_WAITING, "The reference is silent",
                        "There is nothing to remove until it plays. The path is kept.");
    }
    return words_of(TONE_WARNING, "No sound on the sidechain",
                    "Connect it to what the loudspeaker plays, and play that.");
}

static Words words(const Mirror* mirror)
{
    if (mirror->status != STATUS_BYPASSED && mirror_is_on(mirror, ECHO_PORT_MONITOR)) {
        return monitoring_words();
    }
    switch ((Status)mirror->status) {
    case STATUS_NO_REFERENCE:
        return silent_reference_words(mirror);
    case STATUS_LEARNING:
        return words_of(TONE_WAITING, "Learning the room",
                        "Let the reference play for a few seconds. You may talk meanwhile.");
    case STATUS_CANCELLING:
        return cancelling_words(mirror);
    case STATUS_FROZEN:
        return frozen_words(mirror);
    case STATUS_NO_ECHO:
        return words_of(TONE_WAITING, "No echo of the reference in the input",
                        "If you hear one, check that the sidechain has the right track.");
    case STATUS_IDENTICAL:
        return words_of(TONE_WARNING, "The sidechain is the same as the input",
                        "Feed it from what the loudspeaker plays, not from the microphone.");
    case STATUS_NO_PRIMARY:
        return words_of(TONE_WARNING, "No sound on the input",
                        "Unmute or connect the microphone. The path is kept.");
    case STATUS_SUPPRESSING:
        return words_of(TONE_WARNING, "Turning the echo down, not subtracting it",
                        "Keep the device still, and switch off its own noise reduction.");
    default:
        return bypassed_words();
    }
}

const Page ECHO_PAGE = {"Echo",
                        &ECHO_LEGEND,
                        PAGE_CONTROLS(CONTROLS),
                        words,
                        .gauge_caption = "less echo, estimated",
                        .sketch_title = "The learned echo",
                        .trail = ECHO_PORT_REDUCTION,
                        .trail_title = "Input over output, which is low while someone talks"};
