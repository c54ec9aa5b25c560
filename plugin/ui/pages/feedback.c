#include "plugin/jobs/feedback.h"

#include "plugin/ui/pages/page.h"

/* Less gain in hand than this does not allow for a microphone that moves. */
static const double TIGHT_DB = 2;

static const Control CONTROLS[] = {
    {KNOB, TAB_MAIN, FEEDBACK_PORT_GAIN, DECIBELS, "Gain",
     "The level of the output. Unlike a fader after Quell, it needs no relearning.", .step = 0.5},
    {KNOB, TAB_MAIN, FEEDBACK_PORT_SHIFT, HERTZ, "Greatest shift",
     "Quell moves the sound by a few hertz, to tell feedback from the voice. More learns faster, "
     "and less suits held notes.",
     .step = 0.5},
    {KNOB, TAB_MAIN, FEEDBACK_PORT_LENGTH, MILLISECONDS, "Length",
     "How long a path is cancelled: the round trip through the sound card, and the room's "
     "reverberation.",
     .step = 10},
    {READING, TAB_MAIN, FEEDBACK_PORT_SHIFTING, HERTZ, "Shift in use",
     "By how much the sound is moved now.", .step = 0.1},
    {READING, TAB_MAIN, FEEDBACK_PORT_DUCKING, DECIBELS, "Turned down",
     "How far the output is turned down, to keep it from howling.", .step = 1},
    LEARN_SWITCH,
    {BUTTON, TAB_ALWAYS, PORT_RESET, NUMBER, "Reset",
     .tip = "Turns down, forgets the room, and comes back up while it is learned again."},
    {SWITCH, TAB_ALWAYS, FEEDBACK_PORT_ENABLED, NUMBER, "On",
     .tip = "Switch it off to pass the microphone through, turned down if it would howl."},
};

static Words cancelling_words(const Mirror* mirror)
{
    if (mirror_value(mirror, FEEDBACK_PORT_MARGIN) < TIGHT_DB) {
        return words_of(TONE_WARNING, "Cancelling the feedback, and close to the limit",
                        "Raise the gain no further for now.");
    }
    return words_of(TONE_WORKING, "Cancelling the feedback",
                    "Raise Gain while someone speaks, and keep a few decibels in hand.");
}

static Words words(const Mirror* mirror)
{
    const double ducking_db = mirror_value(mirror, FEEDBACK_PORT_DUCKING);
    switch ((FeedbackStatus)mirror->status) {
    case FEEDBACK_NO_INPUT:
        return words_of(TONE_WARNING, "No sound on the input", "Unmute or connect the microphone.");
    case FEEDBACK_LISTENING:
        return words_of(TONE_WAITING, "No feedback yet",
                        "Have someone speak or sing, and raise Gain slowly.");
    case FEEDBACK_CANCELLING:
        return cancelling_words(mirror);
    case FEEDBACK_DUCKING:
        return words_of(TONE_WARNING, "Turned down, to keep it from howling",
                        mirror_is_on(mirror, PORT_ADAPT)
                            ? "Go on speaking, and it comes back. If it stays down, lower the gain."
                            : "Switch Learn on, or lower the gain.");
    case FEEDBACK_FROZEN:
        return mirror_is_on(mirror, PORT_ADAPT)
                   ? words_of(TONE_FROZEN, "Frozen, since there is no shift",
                              "Raise Greatest shift, so that Quell can learn.")
                   : frozen_words(mirror);
    case FEEDBACK_GUARDING:
        return (Words){
            TONE_WARNING, "Bypassed, and the room would howl",
            text_of("It is turned down by %.0f dB. Lower the fader before you remove Quell.",
                    ducking_db)};
    default:
        return bypassed_words();
    }
}

const Page FEEDBACK_PAGE = {"Feedback",
                            &FEEDBACK_LEGEND,
                            PAGE_CONTROLS(CONTROLS),
                            words,
                            .gauge_caption = "gain in hand, estimated",
                            .sketch_title = "The loop's gain without Quell",
                            .trail = FEEDBACK_PORT_MARGIN,
                            .trail_title = "Gain in hand"};
