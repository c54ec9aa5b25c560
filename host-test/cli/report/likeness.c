#include "host-test/cli/report/likeness.h"

#include <math.h>

enum {
    MAX_SEGMENTS = 16, /* about 30 s of sound: over longer, clock drift smears the peak */
    INPUTS_SPAN = 10,  /* segments */
    RESIDUAL_SPAN = 2, /* segments: the longest delay, the longest filter and a tail */
};

/* A segment then spans 2 s. */
static const double LOW_RATE = 4000;

/* Twice the step in which the lag is found. */
static const double LAG_TOLERANCE_MS = 0.55;

/* The share of one input's energy that the other may leave unexplained. */
static const double IDENTICAL_RESIDUE = 1e-4;

/* A clear peak stands this far above the RMS of the lags around it. Music that repeats has a peak
 * for each repeat, so one in reach must also stand above all out of reach, and the reverse. */
static const double OVER_RMS = 10;
static const float OVER_RIVAL = 2;

/* The cleaned signal is levelled over this time, so that neither a talker nor the opening, where
 * the filter still learns, outweighs the rest. */
static const double LEVELLING_S = 0.05;

/* A tail counts if it explains this share of the cleaned signal, beyond twice what chance gives. */
static const double TAIL_SHARE = 0.05;
static const double OVER_CHANCE = 2;
static const double MAX_TAIL_MS = 1000;

Likeness likeness_make(double rate, Arena* arena)
{
    return (Likeness){rate, correlation_new(INPUTS_SPAN, arena),
                      correlation_new(RESIDUAL_SPAN, arena), .summed = 0};
}

static uint32_t decimation(const Likeness* likeness)
{
    return (uint32_t)lround(likeness->rate / LOW_RATE);
}

static double step_ms(const Likeness* likeness)
{
    return 1000 * decimation(likeness) / likeness->rate;
}

/* The difference keeps DC and rumble from leaking across the spectrum of an unwindowed segment. */
static void end_low_sample(Likeness* likeness)
{
    float low[HEARD_TRACKS];
    for (uint32_t track = 0; track < HEARD_TRACKS; ++track) {
        low[track] = likeness->sum[track] - likeness->previous[track];
        likeness->previous[track] = likeness->sum[track];
        likeness->sum[track] = 0;
    }
    likeness->summed = 0;

    const float cleaned = low[TRACK_CLEANED];
    likeness->cleaned_power +=
        (cleaned * cleaned + 1e-20F - likeness->cleaned_power) / (float)(LEVELLING_S * LOW_RATE);
    correlation_add(likeness->residual, cleaned / sqrtf(likeness->cleaned_power),
                    low[TRACK_REFERENCE]);

    likeness->sounding |= fabsf(low[TRACK_REFERENCE]) > 1e-3F;
    if (correlation_add(likeness->inputs, low[TRACK_PRIMARY], low[TRACK_REFERENCE])) {
        likeness->segment_count += likeness->sounding;
        likeness->sounding = false;
    }
}

void likeness_add(Likeness* likeness, const Block* block)
{
    const uint32_t step = decimation(likeness);
    for (uint32_t n = 0; n < block->frames; ++n) {
        const float d = block_mix(block, TRACK_PRIMARY, n);
        const float x = block_mix(block, TRACK_REFERENCE, n);
        likeness->energy[TRACK_PRIMARY] += (double)d * (double)d;
        likeness->energy[TRACK_REFERENCE] += (double)x * (double)x;
        likeness->product += (double)d * (double)x;
        if (likeness->segment_count < MAX_SEGMENTS) {
            likeness->sum[TRACK_PRIMARY] += d;
            likeness->sum[TRACK_REFERENCE] += x;
            likeness->sum[TRACK_CLEANED] += block_mix(block, TRACK_CLEANED, n);
            if (++likeness->summed == step) {
                end_low_sample(likeness);
            }
        }
    }
}

bool likeness_identical(const Likeness* likeness)
{
    const double both = likeness->energy[TRACK_PRIMARY] * likeness->energy[TRACK_REFERENCE];
    return likeness->product * likeness->product > (1 - IDENTICAL_RESIDUE) * both;
}

static double square(float value)
{
    return (double)value * (double)value;
}

static bool is_clear(const float* r, int lag, int rival)
{
    double energy = 0;
    for (int n = lag - SEGMENT; n < lag + SEGMENT; ++n) {
        energy += square(r[n]);
    }
    return square(r[lag]) > OVER_RMS * OVER_RMS * energy / (2 * SEGMENT) &&
           fabsf(r[lag]) > OVER_RIVAL * fabsf(r[rival]);
}

Sighting likeness_sight_echo(Likeness* likeness, Reach reach)
{
    const float* r = correlation_finish(likeness->inputs);
    const double step = step_ms(likeness);
    int reached = (int)lround(reach.from_ms / step);
    int missed = -INPUTS_SPAN * SEGMENT;
    for (int lag = missed; lag < INPUTS_SPAN * SEGMENT; ++lag) {
        const bool in_reach = lag * step >= reach.from_ms - LAG_TOLERANCE_MS &&
                              lag * step <= reach.to_ms + LAG_TOLERANCE_MS;
        int* peak = in_reach ? &reached : &missed;
        *peak = fabsf(r[lag]) > fabsf(r[*peak]) ? lag : *peak;
    }
    return (Sighting){is_clear(r, reached, missed),
                      is_clear(r, missed, reached) ? missed * step : (double)NAN};
}

/* No echo comes before its cause, so the negative lags show what chance alone explains. */
double likeness_tail_ms(Likeness* likeness, double end_ms)
{
    const float* r = correlation_finish(likeness->residual);
    const double step = step_ms(likeness);
    const int first = (int)ceil((fmax(end_ms, 0) + LAG_TOLERANCE_MS) / step);
    const int last = (int)fmin(first + MAX_TAIL_MS / step, RESIDUAL_SPAN * SEGMENT);
    double share = 0;
    double most = 0;
    for (int lag = first; lag < last; ++lag) {
        share += square(r[lag]) - OVER_CHANCE * square(r[-lag]);
        most = fmax(most, share);
    }
    share = 0;
    for (int lag = first; most > TAIL_SHARE && lag < last; ++lag) {
        share += square(r[lag]) - OVER_CHANCE * square(r[-lag]);
        if (share > most / 2) {
            return lag * step - end_ms;
        }
    }
    return (double)NAN;
}
