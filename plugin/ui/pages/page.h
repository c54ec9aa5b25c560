/* What one job's window says and offers. Everything else is the same for all of them. */
#pragma once

#include "plugin/job.h"
#include "plugin/ui/control.h"

/* Each has a sign of its own, as well as a colour. */
typedef enum {
    TONE_WAITING,
    TONE_WORKING,
    TONE_WARNING,
    TONE_FROZEN,
    TONE_OFF,
} Tone;

/* What Quell sees, and what to do about it. */
typedef struct {
    Tone tone;
    const char* lead;
    Text advice;
} Words;

typedef struct Page {
    const char* name;
    const Legend* legend;
    const Control* controls; /* [control_count], in the order of the keyboard's focus */
    uint32_t control_count;
    Words (*words)(const Mirror* mirror);
    const char* gauge_caption;
    const char* sketch_title;
    uint32_t trail; /* the reading that stands in for the pictures where there is no view */
    const char* trail_title;
} Page;

extern const Page ECHO_PAGE, BLEED_PAGE, FEEDBACK_PAGE, HUM_PAGE;

#define PAGE_CONTROLS(table) table, sizeof(table) / sizeof *(table)

/* The switches that the jobs have in common. */
#define LEARN_SWITCH                                                                               \
    {                                                                                              \
        SWITCH, TAB_ALWAYS, PORT_ADAPT, NUMBER, "Learn",                                           \
            .tip = "Switch it off to freeze what is learned. That goes on cancelling."             \
    }
#define MONITOR_SWITCH(port)                                                                       \
    {                                                                                              \
        SWITCH, TAB_ALWAYS, port, NUMBER, "Hear removed",                                          \
            .tip = "Plays what is taken out. None of the wanted sound should be in it."            \
    }
#define RESET_BUTTON                                                                               \
    {                                                                                              \
        BUTTON, TAB_ALWAYS, PORT_RESET, NUMBER, "Reset",                                           \
            .tip = "Forgets what is learned, and starts again."                                    \
    }
#define POWER_SWITCH(port)                                                                         \
    {                                                                                              \
        SWITCH, TAB_ALWAYS, port, NUMBER, "On",                                                    \
            .tip = "Switch it off to pass the input through. What is learned is kept."             \
    }

static inline Words words_of(Tone tone, const char* lead, const char* advice)
{
    return (Words){tone, lead, text_of("%s", advice)};
}

static inline Words bypassed_words(void)
{
    return words_of(TONE_OFF, "Bypassed", "The input passes as it is. What was learned is kept.");
}

static inline Words monitoring_words(void)
{
    return words_of(TONE_WARNING, "You are hearing what is removed",
                    "Switch off Hear removed to get the cleaned sound back.");
}

static inline Words frozen_words(const Mirror* mirror)
{
    if (mirror->viewing && mirror->view.sketch.count == 0) {
        return words_of(TONE_WARNING, "Frozen, with nothing learned",
                        "Nothing is removed until you switch Learn on.");
    }
    return words_of(TONE_FROZEN, "Frozen, and cancelling", "Switch Learn on if anything changes.");
}
