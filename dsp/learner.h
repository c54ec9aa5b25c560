/* Whichever algorithm is chosen, behind one face. All of them hand their path to the convolver,
 * and begin from its taps: that is how a path outlives a change of algorithm or order. */
#pragma once

#include "dsp/filters/textbook.h"
#include "dsp/subband/subband.h"

/* What must happen before the learner goes on, from the least to the most. */
typedef enum {
    UPSET_NONE,
    UPSET_SIGNALS, /* it has missed some of the signals, or their history is replaced */
    UPSET_PLACE,   /* its own taps have been shifted */
    UPSET_PATH,    /* the convolver's taps are no longer its own */
} Upset;

typedef struct {
    Subband* subband;
    Textbook* textbook;
    Settings settings;
    Upset upset;
} Learner;

Learner learner_make(Arena* arena, const Layout* layout, Isa isa, Convolver* convolver);

uint32_t learner_taps(const Layout* layout, const Settings* settings);

double learner_memory(const Layout* layout, const Settings* settings);

void learner_upset(Learner* learner, Upset upset);

/* At every tick's start, after any upset. */
void learner_begin_tick(Learner* learner, const Settings* settings);

/* Returns true if it wrote an a priori estimate that is to be used in place of the convolver's. */
bool learner_process(Learner* learner, const Span* span, float* const estimate[]);

/* After the tick's last span. */
void learner_end_tick(Learner* learner, const Span* tick);
