#include "dsp/output/cross_loop.h"

#include <stddef.h>

static void gather(const Fan* restrict fan, uint32_t n, float sums[restrict MAX_STAGE_CHANNELS])
{
    for (uint32_t i = 0; i < MAX_STAGE_CHANNELS; ++i) {
        sums[i] += (fan->gain[i] + (float)(int)(n + 1) * fan->slope[i]) * fan->estimate[n][i];
    }
}

/* Adds frame n of the output to the estimates of the rest of the tick. */
static void scatter(Fan* fan, uint32_t n)
{
    const float y = fan->output[n];
    for (size_t k = 1; k < TICK - n; ++k) {
        for (size_t i = 0; i < MAX_STAGE_CHANNELS; ++i) {
            fan->estimate[n + k][i] += y * fan->head[k][i];
        }
    }
}

void cross_loop_process(CrossLoop* self, const Layout* layout, const Span* span, Branches* branches)
{
    const uint32_t first = (uint32_t)(span->time % TICK);
    for (uint32_t i = 0; first == 0 && i < layout->primaries; ++i) {
        ceiling_begin_tick(&self->ceilings[i], layout->rate);
    }
    for (uint32_t n = first; n < first + span->frames; ++n) {
        float sums[MAX_STAGE_CHANNELS] = {0};
        for (uint32_t j = 0; j < layout->primaries; ++j) {
            if (branches->from[j].live) {
                gather(&branches->from[j], n, sums);
            }
        }
        for (uint32_t i = 0; i < layout->primaries; ++i) {
            const float* x = span->primary[i] + (n - first);
            ceiling_apply(&self->ceilings[i], x, 1, true, &sums[i]);
            self->taken[i][n] = sums[i];
            branches->from[i].output[n] = *x - sums[i];
            if (branches->from[i].live) {
                scatter(&branches->from[i], n);
            }
        }
    }
}
