#include "plugin/jobs/hum.h"

#include "plugin/ui/pages/page.h"

static const char* const SUPPLIES[MAINS_COUNT] = {
    [MAINS_AUTOMATIC] = "Automatic",
    [MAINS_50_HZ] = "50 Hz",
    [MAINS_60_HZ] = "60 Hz",
};

static const Control CONTROLS[] = {
    {MENU, TAB_MAIN, HUM_PORT_MAINS, NUMBER, "Mains", "The supply's frequency. Automatic finds it.",
     .choices = SUPPLIES},
    {READING, TAB_MAIN, HUM_PORT_FREQUENCY, HERTZ, "Frequency",
     "The frequency of the supply, or 0 while no hum is found.", .step = 0.01},
    LEARN_SWITCH,
    MONITOR_SWITCH(HUM_PORT_MONITOR),
    RESET_BUTTON,
    POWER_SWITCH(HUM_PORT_ENABLED),
};

static Words cancelling_words(const Mirror* mirror)
{
    const double down_db = (double)mirror->view.down_db;
    const char* lead =
        mirror_value(mirror, HUM_PORT_FREQUENCY) < 55 ? "Removing 50 Hz hum" : "Removing 60 Hz hum";
    if (isnan(down_db)) {
        return words_of(TONE_WORKING, lead, "Its harmonics go too.");
    }
    return (Words){TONE_WORKING, lead,
                   text_of("With its harmonics, it is about %.0f dB down.", down_db)};
}

static Words words(const Mirror* mirror)
{
    if (mirror->status != HUM_BYPASSED && mirror_is_on(mirror, HUM_PORT_MONITOR)) {
        return monitoring_words();
    }
    switch ((HumStatus)mirror->status) {
    case HUM_NO_INPUT:
        return words_of(TONE_WARNING, "No sound on the input", "Play the track, or connect it.");
    case HUM_SEARCHING:
        return words_of(TONE_WAITING, "No hum found",
                        mirror_is_on(mirror, HUM_PORT_MAINS)
                            ? "The input passes untouched. If you hear hum, set Mains to Automatic."
                            : "The input passes untouched while Quell listens for it.");
    case HUM_CANCELLING:
        return cancelling_words(mirror);
    case HUM_FROZEN:
        return frozen_words(mirror);
    default:
        return bypassed_words();
    }
}

const Page HUM_PAGE = {"Hum",
                       &HUM_LEGEND,
                       PAGE_CONTROLS(CONTROLS),
                       words,
                       .gauge_caption = "hum in the input",
                       .sketch_title = "The harmonics that are removed",
                       .trail = HUM_PORT_LEVEL,
                       .trail_title = "The level of the hum in the input"};
