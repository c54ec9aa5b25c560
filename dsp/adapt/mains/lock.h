/* A hum that has been found: its oscillator, its waveform, and whether it is still there.
 *
 * That is decided by Page's cumulative sum of the benefit of subtracting ("Continuous inspection
 * schemes", 1954). A hum that is not there is not subtracted. Its waveform is kept for a while, and
 * tried at every phase, so that it is cancelled again soon after a cut or a dropout. */
#pragma once

#include "dsp/adapt/mains/phasing.h"
#include "dsp/adapt/mains/supply.h"
#include "dsp/adapt/mains/wavetable.h"

typedef struct {
    Cycles cycles;
    Wavetable wavetable;
    HarmonicRls rls;
    Supply supply;
    Phasing phasing;
    Harmonics estimate; /* as it is played, while `present` */
    Harmonics trusted;  /* the weights, before the evidence against them began */
    bool known;         /* there is a waveform, or one is being learned */
    bool learning;      /* it is new, and has not been present yet */
    bool present;
    double against;  /* the cumulative evidence that `present` is wrong */
    double absent_s; /* for which it has been false */
} Lock;

void lock_init(Lock* self, Arena* arena);

/* Plays the profile's hum from the next frame on. NULL, or an empty profile, is none. */
void lock_restart(Lock* self, const CycleBank* bank, const HumProfile* profile);

/* Begins to learn a hum whose harmonics have at most the powers in `floor`. */
void lock_acquire(Lock* self, double hertz, const double floor[HUM_HARMONICS]);

/* The hum fades out over the next cycle. */
void lock_release(Lock* self);

/* Writes the hum that the samples hold, from what was heard before their cycle. */
void lock_process(Lock* self, const CycleBank* bank, const float* samples, uint32_t frames,
                  bool adapt, float* hum);
