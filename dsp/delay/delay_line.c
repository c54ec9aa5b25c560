#include "dsp/delay/delay_line.h"

#include "dsp/base/numbers.h"
#include "dsp/base/ramp.h"

#include <string.h>

/* Room for a stated delay of MAX_DELAY_MS on top of the lookahead, and for drift on top of that. */
static const double LONGEST_S = 1.2;

static const double LEAST_FRACTION = 1e-9; /* of a frame: the taps divide by it */

DelayLine delay_line_make(Arena* arena, const Layout* layout, Isa isa)
{
    const uint32_t longest = (uint32_t)(LONGEST_S * layout->rate);
    DelayLine line = {
        .kernels = signal_kernels(isa),
        .channels = layout->references,
        .longest = longest,
        .history = layout_history(layout),
    };
    for (uint32_t c = 0; c < layout->references; ++c) {
        line.input[c] =
            history_make_long(arena, line.history + longest + 2 * TICK, layout_window(layout));
        line.output[c] = history_make(arena, line.history + TICK);
    }
    return line;
}

/* A sinc under the window (1 - u^2)^4. Near zero delay it has less future to reach into. */
static Interpolator interpolator(double delay)
{
    const uint32_t whole = (uint32_t)delay;
    const double fraction = delay - whole;
    if (fraction < LEAST_FRACTION) {
        return (Interpolator){.taps = {1}, .first = whole, .count = 1};
    }
    const uint32_t reach = min_u32(SINC_REACH, whole + 1);
    Interpolator filter = {.first = whole + 1 - reach, .count = 2 * reach};
    double sum = 0;
    for (uint32_t k = 0; k < filter.count; ++k) {
        const double distance = k + 1.0 - reach - fraction;
        const double arch = reach == 1 ? 1 : 1 - distance * distance / (reach * reach);
        const double tap = (k % 2 ? arch : -arch) * arch * arch * arch / distance;
        filter.taps[k] = (float)tap;
        sum += tap;
    }
    const float scale = (float)(1 / sum);
    for (uint32_t k = 0; k < filter.count; ++k) {
        filter.taps[k] *= scale;
    }
    return filter;
}

/* The frames that end `age` frames ago. */
static void interpolate(const DelayLine* line, const Interpolator* filter, uint32_t channel,
                        uint32_t age, uint32_t frames, float out[TICK])
{
    const float* input = history_before(&line->input[channel], age + filter->first) - frames;
    memset(out, 0, TICK * sizeof(float));
    line->kernels->filter(filter->taps, filter->count, input, out, frames);
}

static void set_delay(DelayLine* line, double delay)
{
    line->delay = fmin(fmax(delay, 0), line->longest); /* so that not even a NaN becomes an index */
    line->to = interpolator(line->delay);
}

void delay_line_restart(DelayLine* line, double delay)
{
    for (uint32_t c = 0; c < line->channels; ++c) {
        history_clear(&line->input[c]);
        history_clear(&line->output[c]);
    }
    set_delay(line, delay);
    line->gliding = false;
}

void delay_line_glide(DelayLine* line, double change)
{
    line->gliding = change != 0;
    if (line->gliding) {
        line->from = line->to;
        set_delay(line, line->delay + change);
    }
}

void delay_line_jump(DelayLine* line, double delay)
{
    set_delay(line, delay);
    line->gliding = false;
    for (uint32_t c = 0; c < line->channels; ++c) {
        const uint32_t piece = line->to.count == 1 ? line->input[c].reach : TICK;
        for (uint32_t age = line->history; age > 0;) {
            const uint32_t frames = min_u32(piece, age);
            age -= frames;
            float samples[TICK];
            const float* delayed = history_before(&line->input[c], age + line->to.first) - frames;
            if (line->to.count > 1) {
                interpolate(line, &line->to, c, age, TICK, samples);
                delayed = samples;
            }
            history_write(&line->output[c], delayed, frames);
        }
    }
}

const float* delay_line_process(DelayLine* line, uint32_t channel, const float* samples,
                                uint32_t phase, uint32_t frames)
{
    history_write(&line->input[channel], samples, frames);
    float out[TICK];
    interpolate(line, line->gliding ? &line->from : &line->to, channel, 0, frames, out);
    if (line->gliding) {
        float later[TICK];
        interpolate(line, &line->to, channel, 0, frames, later);
        ramp_blend((Ramp){0, 1}, phase, frames, out, later);
    }
    history_write(&line->output[channel], out, frames);
    return history_end(&line->output[channel]) - frames;
}
