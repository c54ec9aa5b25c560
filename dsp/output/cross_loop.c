#include "dsp/output/cross_loop.h"

#include <stddef.h>

enum {
    NARROW_FAN = 4, /* columns: the one vector that is enough for few microphones */
};

static const double WITHDRAW_S = 0.005; /* soon, but without a click */

/* A note and the bleed of a player in unison can cancel for as long as they last, and the right
 * output is then above the input. So the guard waits for longer than a note. */
static const float PATIENCE_S = 2;

static void gather(const Fan* restrict fan, uint32_t n, float sums[restrict MAX_STAGE_CHANNELS])
{
    for (uint32_t i = 0; i < MAX_STAGE_CHANNELS; ++i) {
        sums[i] += (fan->gain[i] + (float)(int)(n + 1) * fan->slope[i]) * fan->estimate[n][i];
    }
}

/* Adds frame n of the output to the estimates of the rest of the tick. */
static inline void scatter(Fan* fan, uint32_t n, size_t columns)
{
    const float y = fan->output[n];
    for (size_t k = 1; k < TICK - n; ++k) {
        for (size_t i = 0; i < columns; ++i) {
            fan->estimate[n + k][i] += y * fan->head[k][i];
        }
    }
}

static void run_frame(CrossLoop* self, uint32_t count, const float x[], uint32_t n,
                      Branches* branches)
{
    float sums[MAX_STAGE_CHANNELS] = {0};
    for (uint32_t j = 0; j < count; ++j) {
        if (branches->from[j].live) {
            gather(&branches->from[j], n, sums);
        }
    }
    for (uint32_t i = 0; i < count; ++i) {
        LoopNode* node = &self->nodes[i];
        node->estimate[n] = sums[i];
        node->taken[n] = sums[i] * (1 - ramp_value(node->withdrawn, n));
        ceiling_apply(&node->ceiling, &x[i], 1, true, &node->taken[n]);
        branches->from[i].output[n] = x[i] - node->taken[n];
        if (branches->from[i].live && count <= NARROW_FAN) {
            scatter(&branches->from[i], n, NARROW_FAN);
        } else if (branches->from[i].live) {
            scatter(&branches->from[i], n, MAX_STAGE_CHANNELS);
        }
    }
}

void cross_loop_process(CrossLoop* self, const Layout* layout, const Span* span, Branches* branches)
{
    const uint32_t first = (uint32_t)(span->time % TICK);
    for (uint32_t i = 0; first == 0 && i < layout->primaries; ++i) {
        LoopNode* node = &self->nodes[i];
        ceiling_begin_tick(&node->ceiling, layout->rate);
        ramp_toward(&node->withdrawn, node->guard.diverged, WITHDRAW_S * layout->rate);
    }
    for (uint32_t n = 0; n < span->frames; ++n) {
        float x[MAX_STAGE_CHANNELS];
        for (uint32_t i = 0; i < layout->primaries; ++i) {
            x[i] = span->primary[i][n];
        }
        run_frame(self, layout->primaries, x, first + n, branches);
    }
    for (uint32_t i = 0; span_ends_tick(span) && i < layout->primaries; ++i) {
        LoopNode* node = &self->nodes[i];
        node->guard.patience_s = PATIENCE_S;
        divergence_guard_watch(&node->guard, span->primary[i] - first, node->estimate,
                               layout->rate);
    }
}
