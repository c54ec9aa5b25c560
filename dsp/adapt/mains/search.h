/* Looks for hum near one nominal frequency.
 *
 * For each frequency that the supply might have, and each low harmonic, it takes the mean over two
 * seconds of what that harmonic holds, weighted by one over its power. So the quietest moments
 * decide. Hum is what remains in those, and a note that comes and goes leaves nothing. */
#pragma once

#include "dsp/adapt/mains/cycles.h"

enum {
    SEARCH_HARMONICS = 32,
    SEARCH_CANDIDATES = 101, /* within a hundredth of the nominal, which no note's pitch is */
};

/* What has been gathered since the last verdict. */
typedef struct {
    uint32_t cycles;
    double complex sums[SEARCH_CANDIDATES][SEARCH_HARMONICS];
    double scatter[SEARCH_HARMONICS]; /* of the terms in those sums */
    double weights[HUM_HARMONICS];
} SearchBlock;

typedef struct {
    double nominal_hz;
    double power[HUM_HARMONICS]; /* over the last two cycles or so */
    uint32_t settling;           /* cycles until the window holds no digital silence */
    SearchBlock block;
    double evidence; /* of the last blocks: 1 is enough */

    /* Of the last verdict. */
    double hertz;
    double floor[HUM_HARMONICS]; /* the power of the quietest moments, which bounds the hum's */
} Search;

void search_restart(Search* self, double nominal_hz);

/* Takes the harmonics of the nominal frequency, once a cycle. Returns whether it has found hum. */
bool search_listen(Search* self, const Harmonics* heard);
