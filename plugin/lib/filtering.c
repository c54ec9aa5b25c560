/* Runs a textbook filter, and hands its weights in and out. */
#include "dsp/base/float_mode.h"
#include "plugin/lib/filter.h"

#include <string.h>

static bool all_finite(const double* values, size_t count)
{
    bool finite = true;
    for (size_t i = 0; i < count; ++i) {
        finite &= isfinite(values[i]) != 0;
    }
    return finite;
}

/* It waits for the first sample, so that it has the parameters that were set meanwhile. */
static void start(QuellFilter* self)
{
    const uint32_t order = self->runner.filter.order;
    input_line_fill(&self->line, order, (const float*[]){self->silence, self->silence});
    runner_start(&self->runner, self->type, order, input_line_regressor(&self->line));
    self->silent = 0;
    self->started = true;
}

/* False for a frame that is left out, as in the plugin, of a long digital silence. */
static bool take_frame(QuellFilter* self, const double x[], double d, Frame* frame)
{
    const Filter* filter = &self->runner.filter;
    self->silent = x[0] == 0 && x[filter->references - 1] == 0 ? self->silent + 1 : 0;
    if (self->silent > filter_patience(filter->order, filter->lambda)) {
        return false;
    }
    input_line_push(&self->line, x);
    *frame = (Frame){input_line_regressor(&self->line), self->line.energy, .desired = {d}};
    return true;
}

/* At most TICK frames. `error` holds d on the way in. */
static void learn(QuellFilter* self, const double* x, double* error, uint32_t length)
{
    Frame frames[TICK];
    uint32_t places[TICK] = {0};
    uint32_t count = 0;
    for (uint32_t n = 0; n < length; ++n) {
        if (take_frame(self, x + n * self->line.references, error[n], &frames[count])) {
            places[count++] = n;
        }
    }
    const uint32_t sound = count > 0 ? runner_learn(&self->runner, frames, count) : 0;
    uint32_t i = 0;
    for (; i < sound && isfinite(error[places[i]] - frames[i].estimate[0]); ++i) {
        error[places[i]] -= frames[i].estimate[0];
    }
    self->diverged = i < count;
}

static void run(QuellFilter* self, const double* x, const double* d, double* error, size_t frames)
{
    for (size_t done = 0; done < frames; done += TICK) {
        const uint32_t count = frames - done < TICK ? (uint32_t)(frames - done) : TICK;
        double part[TICK];
        memcpy(part, d + done, count * sizeof(double));
        if (!self->started) {
            start(self);
        }
        if (!self->diverged) {
            learn(self, x + done * self->line.references, part, count);
        }
        if (error) {
            memcpy(error + done, part, count * sizeof(double));
        }
    }
}

QuellError quell_filter_process(QuellFilter* filter, const double* x, const double* d,
                                double* error, size_t frames)
{
    if (!filter || (frames > 0 && (!x || !d))) {
        return QUELL_ERROR_ARGUMENT;
    }
    if (!all_finite(x, frames * filter->line.references) || !all_finite(d, frames)) {
        return QUELL_ERROR_RANGE;
    }
    const FloatMode callers = float_mode_exchange(FLOAT_MODE_FLUSH);
    run(filter, x, d, error, frames);
    float_mode_exchange(callers);
    return filter->diverged ? QUELL_ERROR_DIVERGED : QUELL_OK;
}

/* Where the filter, which interleaves its inputs, keeps the caller's weight i. */
static uint32_t place_of(const Filter* filter, uint32_t i)
{
    return i % filter->order * filter->references + i / filter->order;
}

QuellError quell_filter_weights(QuellFilter* filter, double* weights)
{
    if (!filter || !weights) {
        return QUELL_ERROR_ARGUMENT;
    }
    const Filter* inner = &filter->runner.filter;
    const double* from = inner->weights[0];
    if (filter->started && !filter->diverged) {
        runner_copy_now(&filter->runner, input_line_regressor(&filter->line));
        from = filter->runner.copy[0];
    }
    if (filter->diverged || !all_finite(from, inner->size)) {
        return QUELL_ERROR_DIVERGED;
    }
    for (uint32_t i = 0; i < inner->size; ++i) {
        weights[i] = from[place_of(inner, i)];
    }
    return QUELL_OK;
}

QuellError quell_filter_restart(QuellFilter* filter, const double* weights)
{
    if (!filter) {
        return QUELL_ERROR_ARGUMENT;
    }
    Filter* inner = &filter->runner.filter;
    if (weights && !all_finite(weights, inner->size)) {
        return QUELL_ERROR_RANGE;
    }
    for (uint32_t i = 0; i < inner->size; ++i) {
        inner->weights[0][place_of(inner, i)] = weights ? weights[i] : 0;
    }
    filter->started = filter->diverged = inner->broke = false;
    return QUELL_OK;
}
