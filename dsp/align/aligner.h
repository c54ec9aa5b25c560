/* Keeps the reference in step with its echo, so that the taps are spent on the room. */
#pragma once

#include "dsp/align/delay_line.h"
#include "dsp/learner.h"
#include "dsp/path.h"

typedef struct {
    Layout layout;
    Convolver* convolver;
    DelayLine line;
    uint32_t lookahead; /* frames by which the primary is late */
    double drift;       /* of the delay, in frames per frame   */
    bool forgotten;     /* the delay is yet to return to zero  */
} Aligner;

Aligner aligner_make(Arena* arena, const Layout* layout, Isa isa, Convolver* convolver);

/* Begins at a path's delay and drift. The convolver holds that path's taps. */
void aligner_restart(Aligner* aligner, double delay, double drift, uint32_t lookahead);

void aligner_forget(Aligner* aligner);

/* Whether these settings would move the delay line. */
bool aligner_must_move(const Aligner* aligner, const Settings* settings, uint32_t lookahead);

/* Moves the delay line to suit the settings, and the taps so that the path stays where it was. */
Upset aligner_obey(Aligner* aligner, const Settings* settings, uint32_t lookahead);

/* At every tick's start. */
Upset aligner_begin_tick(Aligner* aligner, const Settings* settings);

/* The delay of the first tap, against the primary as it arrives. */
double aligner_delay(const Aligner* aligner);
