/* The time scales of speech, which the suppressor's averages and timers are set by. */
#pragma once

static const float PLOSIVE_S = 0.03F;  /* the briefest sound; a click is briefer */
static const float PHONEME_S = 0.06F;  /* a steady sound, or a gap between words */
static const float SYLLABLE_S = 0.12F; /* the shortest one; a knock dies away sooner */
static const float WORD_S = 0.4F;      /* bridges the weak sounds of a sentence */
static const float SENTENCE_S = 2;     /* outlasts a breath group, or the pause after it */
static const float EXCHANGE_S = 12;    /* a turn of each side: a change so slow is not heard */
