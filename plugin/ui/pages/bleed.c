#include "plugin/jobs/bleed.h"

#include "plugin/ui/pages/page.h"

/* A panel leaves out those that the plugin does not have. */
#define MICROPHONE(n)                                                                              \
    {                                                                                              \
        READING, TAB_MAIN, BLEED_PORT_REDUCTION + (n)-1, DECIBELS, "Mic " #n,                      \
            "How much quieter this output is than its input. It is near 0 while its own voice "    \
            "speaks.",                                                                             \
            .step = 1                                                                              \
    }

static const Control CONTROLS[] = {
    {KNOB, TAB_MAIN, BLEED_PORT_LENGTH, MILLISECONDS, "Length",
     "How much of the room's reverberation is removed. Shorter learns sooner, and costs less.",
     .step = 10},
    {KNOB, TAB_MAIN, BLEED_PORT_SUPPRESS, DEPTH, "Suppress",
     "Turns down the bleed that subtraction leaves. Meant for speech. It adds up to 10 ms of "
     "latency.",
     .step = 1},
    {SWITCH, TAB_MAIN, BLEED_PORT_DISTANT, NUMBER, "Distant mics",
     .tip = "Looks ahead, which removes more where the microphones are far from the mouths. It "
            "adds about 23 ms of latency."},
    MICROPHONE(1),
    MICROPHONE(2),
    MICROPHONE(3),
    MICROPHONE(4),
    MICROPHONE(5),
    MICROPHONE(6),
    MICROPHONE(7),
    MICROPHONE(8),
    LEARN_SWITCH,
    MONITOR_SWITCH(BLEED_PORT_MONITOR),
    RESET_BUTTON,
    POWER_SWITCH(BLEED_PORT_ENABLED),
};

static Words cancelling_words(const Mirror* mirror)
{
    const Sketch* sketch = &mirror->view.sketch;
    uint32_t most = 0;
    for (uint32_t i = 0; i < sketch->count * sketch->count; ++i) {
        most = sketch->db[i] > sketch->db[most] ? i : most;
    }
    const char* lead = "Taking each voice out of the other microphones";
    if (sketch->count == 0 || sketch->db[most] <= VIEW_SILENT_DB) {
        return words_of(TONE_WORKING, lead, "People may talk over each other.");
    }
    return (Words){TONE_WORKING, lead,
                   text_of("The strongest leak is from microphone %u into microphone %u.",
                           most / sketch->count + 1, most % sketch->count + 1)};
}

static Words words(const Mirror* mirror)
{
    if (mirror->status == BLEED_BYPASSED) {
        return bypassed_words();
    }
    if (mirror_is_on(mirror, BLEED_PORT_MONITOR)) {
        return monitoring_words();
    }
    if (mirror->status == BLEED_LISTENING) {
        return words_of(TONE_WAITING, "Listening for bleed",
                        "Give each microphone a channel of its own, and let people talk.");
    }
    return mirror->status == BLEED_FROZEN ? frozen_words(mirror) : cancelling_words(mirror);
}

const Page BLEED_PAGE = {"Bleed",
                         &BLEED_LEGEND,
                         PAGE_CONTROLS(CONTROLS),
                         words,
                         .gauge_caption = "less bleed, estimated",
                         .sketch_title = "Who leaks into whom, in dB",
                         .trail = BLEED_PORT_REDUCTION,
                         .trail_title =
                             "Microphone 1 over its output, which is low while it talks"};
