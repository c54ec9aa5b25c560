/* Plays the hum. Over each cycle of the supply it fades from the last waveform to the newest. */
#pragma once

#include "dsp/adapt/mains/cycles.h"

typedef struct {
    float* tables[2]; /* from, and to: a cycle, and its first point again */
    bool sounding[2];
} Wavetable;

Wavetable wavetable_make(Arena* arena);

/* At a cycle's start. NULL is silence. */
void wavetable_load(Wavetable* self, const CycleBank* bank, const Harmonics* harmonics);

/* Within one cycle, from `phase` on, which moves by `step` in each frame. */
void wavetable_play(const Wavetable* self, double phase, double step, uint32_t frames, float* to);
