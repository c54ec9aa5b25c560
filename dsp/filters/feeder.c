/* A least-squares filter winds up in every direction that the reference leaves empty, so:
 *
 * - A long silence is cut short. Once the line holds only silence, leaving frames out does not
 *   break its shift structure.
 * - Under protection the filter's copy of the reference is dithered, which bounds the condition of
 *   a tone, of DC, or of two equal channels. The dither never reaches the output. */
#include "dsp/filters/feeder.h"

#include "dsp/numbers.h"

/* Under protection, samples within -100 dBFS are silence. Without it only zeros are, and the
 * textbook recursion runs on through 14 of its time constants, which leave a millionth. */
static const float SILENCE = 1e-5F;
static const double TIME_CONSTANTS = 14;

static const double LOUDNESS_S = 0.5;    /* bridges the pauses between words */
static const double DITHER_SHARE = 1e-7; /* of the loudness: -70 dB */

Feeder feeder_make(Arena* arena, const Layout* layout, uint32_t max_order, Isa isa)
{
    return (Feeder){.line = input_line_make(arena, layout->references, max_order, isa),
                    .rate = layout->rate};
}

void feeder_start(Feeder* feeder, uint32_t order, bool protect, const Span* span)
{
    *feeder = (Feeder){.line = feeder->line, .rate = feeder->rate, .protect = protect, .random = 1};
    input_line_fill(&feeder->line, order, span->reference);
}

void feeder_begin_tick(Feeder* feeder, double lambda)
{
    const InputLine* line = &feeder->line;
    feeder->patience = (double)line->size / line->references + LOOK_BACK;
    if (feeder->protect) {
        const double kept = retention(TICK / feeder->rate, LOUDNESS_S) * feeder->loudness;
        feeder->loudness = fmax(kept, line->energy);
        feeder->dither = sqrt(3 * DITHER_SHARE * feeder->loudness / line->size);
    } else if (lambda < 1) {
        feeder->patience += TIME_CONSTANTS / (1 - lambda);
    }
}

/* Uniform in -1..1, from the high bits of a linear congruential generator. */
static double next_random(Feeder* feeder)
{
    feeder->random = feeder->random * 6364136223846793005U + 1442695040888963407U;
    return (double)(feeder->random >> 32U) / 0x1p31 - 1;
}

bool feeder_take(Feeder* feeder, const Span* span, uint32_t n, Frame* frame)
{
    double samples[MAX_CHANNELS];
    bool silent = true;
    for (uint32_t r = 0; r < feeder->line.references; ++r) {
        silent &= fabsf(span->reference[r][n]) <= (feeder->protect ? SILENCE : 0);
        samples[r] = (double)span->reference[r][n] + feeder->dither * next_random(feeder);
    }
    feeder->silent = silent ? feeder->silent + 1 : 0;
    if (feeder->silent > feeder->patience) {
        return false;
    }
    input_line_push(&feeder->line, samples);
    *frame = (Frame){.x = input_line_regressor(&feeder->line), .energy = feeder->line.energy};
    return true;
}
