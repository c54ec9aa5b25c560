/* A least-squares filter winds up in every direction that the reference leaves empty, so:
 *
 * - A long silence is cut short. Once the line holds only silence, leaving frames out does not
 *   break its shift structure.
 * - Under protection the filter's copy of the reference is dithered, which bounds the condition of
 *   a tone, of DC, or of two equal channels. The dither never reaches the output. */
#include "dsp/adapt/two_path/feeder.h"

#include "dsp/adapt/textbook/filter.h"
#include "dsp/base/numbers.h"

/* Under protection, samples within -100 dBFS are silence, and nothing is forgotten in it. Without
 * protection only zeros are. */
static const float SILENCE = 1e-5F;

static const double LOUDNESS_S = 0.5;    /* bridges the pauses between words */
static const double DITHER_SHARE = 1e-7; /* of the loudness: -70 dB */

Feeder feeder_make(Arena* arena, const Layout* layout, uint32_t max_order, Isa isa)
{
    Feeder feeder = {.line = input_line_make(arena, layout->references, max_order, isa),
                     .whitener = whitener_make(layout, isa),
                     .rate = layout->rate};
    for (uint32_t r = 0; r < layout->references; ++r) {
        feeder.past[r] = ARENA_NEW(arena, float, max_order + LOOK_BACK + TICK);
    }
    return feeder;
}

static void fill(Feeder* feeder, uint32_t order, const Span* span)
{
    const uint32_t frames = order + LOOK_BACK;
    const float* ends[MAX_CHANNELS] = {0};
    for (uint32_t r = 0; r < feeder->line.references; ++r) {
        ends[r] = whitener_filter(&feeder->whitener, span->reference[r] - frames, frames,
                                  feeder->past[r]) +
                  frames;
    }
    input_line_fill(&feeder->line, order, ends);
}

void feeder_start(Feeder* feeder, uint32_t order, bool protect, const Span* span)
{
    feeder->protect = protect;
    feeder->silent = feeder->loudness = feeder->dither = 0;
    feeder->random = 1;
    fill(feeder, order, span);
}

bool feeder_whiten(Feeder* feeder, const Span* span)
{
    const bool changed = whitener_listen(&feeder->whitener, span);
    if (changed) {
        fill(feeder, feeder->line.size / feeder->line.references, span);
    }
    return changed;
}

void feeder_begin_tick(Feeder* feeder, double lambda)
{
    const InputLine* line = &feeder->line;
    feeder->patience = filter_patience(line->size / line->references, feeder->protect ? 1 : lambda);
    if (feeder->protect) {
        const double kept = retention(TICK / feeder->rate, LOUDNESS_S) * feeder->loudness;
        feeder->loudness = fmax(kept, line->energy);
        feeder->dither = sqrt(3 * DITHER_SHARE * feeder->loudness / line->size);
    }
}

/* Uniform in -1..1, from the high bits of a linear congruential generator. */
static double next_random(Feeder* feeder)
{
    feeder->random = feeder->random * 6364136223846793005U + 1442695040888963407U;
    return (double)(feeder->random >> 32U) / 0x1p31 - 1;
}

bool feeder_take(Feeder* feeder, const Span* white, uint32_t n, Frame* frame)
{
    double samples[MAX_CHANNELS];
    bool silent = true;
    for (uint32_t r = 0; r < feeder->line.references; ++r) {
        silent &= fabsf(white->reference[r][n]) <= (feeder->protect ? SILENCE : 0);
        samples[r] = (double)white->reference[r][n] + feeder->dither * next_random(feeder);
    }
    feeder->silent = silent ? feeder->silent + 1 : 0;
    if (feeder->silent > feeder->patience) {
        return false;
    }
    input_line_push(&feeder->line, samples);
    *frame = (Frame){.x = input_line_regressor(&feeder->line), .energy = feeder->line.energy};
    return true;
}
