#include "dsp/adapt/mains/wavetable.h"

#include <string.h>

Wavetable wavetable_make(Arena* arena)
{
    return (Wavetable){.tables = {ARENA_NEW(arena, float, CYCLE_POINTS + 1),
                                  ARENA_NEW(arena, float, CYCLE_POINTS + 1)}};
}

void wavetable_load(Wavetable* self, const CycleBank* bank, const Harmonics* harmonics)
{
    float* table = self->tables[0];
    *self = (Wavetable){{self->tables[1], table}, {self->sounding[1], harmonics != NULL}};
    if (harmonics) {
        memcpy(table, cycle_bank_render(bank, harmonics), CYCLE_POINTS * sizeof(float));
    } else {
        memset(table, 0, CYCLE_POINTS * sizeof(float));
    }
    table[CYCLE_POINTS] = table[0];
}

static float between(float from, float to, float way)
{
    return from + way * (to - from);
}

void wavetable_play(const Wavetable* self, double phase, double step, uint32_t frames, float* to)
{
    if (!self->sounding[0] && !self->sounding[1]) {
        memset(to, 0, frames * sizeof(float));
        return;
    }
    const float* last = self->tables[0];
    const float* next = self->tables[1];
    for (uint32_t n = 0; n < frames; ++n) {
        const double place = phase * CYCLE_POINTS;
        const int point = (int)place;
        const float way = (float)(place - point);
        to[n] = between(between(last[point], last[point + 1], way),
                        between(next[point], next[point + 1], way), (float)phase);
        phase += step;
    }
}
