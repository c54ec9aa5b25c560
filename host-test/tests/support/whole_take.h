/* Runs clean_run() on signals in memory. */
#pragma once

#include "dsp/offline/clean.h"
#include "host-test/tests/support/signals.h"

/* The channels are of one length, and end at the first that has no samples. */
typedef struct {
    Signal primary[CLEAN_MAX_CHANNELS + 1], reference[CLEAN_MAX_CHANNELS + 1];
    CleanOptions options; /* the rate is the primary's */

    Signal kept[CLEAN_MAX_CHANNELS], removed[CLEAN_MAX_CHANNELS];
    size_t written;
    CleanFindings findings; /* its arrays last as long as the signals do */
} WholeTake;

/* The job, for a test to alter. */
CleanJob whole_take_job(WholeTake* take);

CleanStatus whole_take_run(WholeTake* take, const CleanJob* job);

/* One primary and one reference, with no options. */
WholeTake cleaned(Signal primary, Signal reference);

/* `seconds` of `x` from `from` on, with silence around it. */
Signal cut_from(Signal x, double from, double seconds);

/* A voice with a little noise. */
Signal noisy_voice(double rate, double seconds, uint64_t seed);
