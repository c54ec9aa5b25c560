/* Each step correlates a short stretch, and looks for the signature in it near where a Kalman
 * filter of offset and slope expects it. The evidence, less that of the step's present claimant,
 * is summed as in Page's test (1954), and the match claims the steps up to the highest sum. */
#include "dsp/offline/sync/follower.h"

#include "dsp/base/numbers.h"

#include <string.h>

enum {
    LENGTH = 2 * STEP,
    LEAD = 128,      /* taps of a signature before its strongest arrival */
    SHIFTS = 512,    /* to each side, over which a signature is compared */
    PEAK_WIDTH = 32, /* shifts to each side that belong to a peak, not to chance */
    SEED_STEPS = PROBE_LENGTH / STEP / 2 - 1, /* to each side */
    PATIENCE = 36,                            /* steps without a new highest sum, or a tie */
    TIE_STEPS = 12,                           /* for which a tie counts */
    PROBED =
        PROBE_LENGTH - 2 * SIGNATURE_LENGTH, /* offsets at which a probe holds a whole signature */
};

static const double SURE = 4.5;     /* score from which a peak is a measurement */
static const double SUREST = 40;    /* and beyond which it says no more */
static const double FAINT = 0.8;    /* score on the line that speaks neither for nor against */
static const double LEAST_SUM = 16; /* of evidence, for a match to be kept */
static const double INCUMBENT =
    0.9;                            /* a tie goes to the newcomer, so that one match does for all */
static const double BREAK = 60;     /* evidence that it is worth to do without a break */
static const double TIE = 0.75;     /* of the incumbent's evidence */
static const float SIGNIFICANT = 8; /* variances, under which a tap of a signature is dropped */
static const float KEPT = 0.98F;    /* of a signature from step to step */
static const double ALIKE = 0.5;    /* correlation from which two signatures are of one room */

static const double WANDER_S = 1.5e-4; /* of the offset in a step: wow of 0.2% */
static const double SLOPE_DOUBT = 1e-3;
static const double SLOPE_WANDER = 2e-5; /* in a step */
static const double GATE = 2;            /* widens the filter's doubt, as wow is no random walk */

typedef struct {
    Line line;
    double offset_variance, covariance, slope_variance;
    Signature signature;
} LineTrack;

Follower follower_make(Arena* arena, Probe* probe, Isa isa)
{
    const uint32_t count = (uint32_t)(probe->primary->length / STEP + 1);
    return (Follower){
        .probe = probe,
        .kernels = signal_kernels(isa),
        .steps = ARENA_NEW(arena, Step, count),
        .trial = ARENA_NEW(arena, Step, count),
        .count = count,
    };
}

/* Adds a correlation whose strongest arrival is at `shift`. */
static void learn(const Probe* probe, Signature* self, const float* lags, double shift)
{
    float taps[SIGNATURE_LENGTH];
    probe->kernels->resample(&probe->table, lags - STEP, STEP - LEAD + shift, 1, taps,
                             SIGNATURE_LENGTH);
    for (uint32_t k = 0; k < SIGNATURE_LENGTH; ++k) {
        self->taps[k] = KEPT * self->taps[k] + taps[k];
    }
    self->weight = KEPT * self->weight + 1;
    self->noise = KEPT * KEPT * self->noise + (float)pow(probe_chance(lags - STEP, LENGTH), 2);
}

/* The taps that stand out from chance, reversed to make a matched filter. */
static void denoise(const Signature* self, float filter[SIGNATURE_LENGTH])
{
    for (uint32_t k = 0; k < SIGNATURE_LENGTH; ++k) {
        const float tap = self->taps[k];
        const float chance = SIGNIFICANT * self->noise;
        filter[SIGNATURE_LENGTH - 1 - k] = tap * tap > chance ? tap - chance / tap : 0;
    }
}

/* out[SHIFTS + s] is how well the filter fits the lags at shift s. */
static void compare(const Follower* self, const float filter[SIGNATURE_LENGTH], const float* lags,
                    float out[2 * SHIFTS])
{
    memset(out, 0, 2 * SHIFTS * sizeof(float));
    self->kernels->filter(filter, SIGNATURE_LENGTH, lags - SHIFTS + SIGNATURE_LENGTH - 1 - LEAD,
                          out, 2 * SHIFTS);
}

/* The vertex of the parabola through a peak and its neighbours. */
static double vertex(const float* fit, int32_t peak)
{
    const double bend = (double)(2 * fit[peak] - fit[peak - 1] - fit[peak + 1]);
    return peak +
           (bend > 0 ? clamp((double)(fit[peak + 1] - fit[peak - 1]) / (2 * bend), -1, 1) : 0);
}

/* The most probable shift, for a fit in units of `chance` and a prior of `variance`. */
static int32_t likeliest(const float* fit, double chance, double variance, double* score)
{
    int32_t peak = 0;
    double highest = 0;
    for (int32_t s = 1 - SHIFTS; s < SHIFTS - 1; ++s) {
        const double z = (double)fit[s] / chance;
        const double merit = z > 0 ? z * z - s * s / variance : 0;
        if (merit > highest) {
            highest = merit;
            peak = s;
        }
    }
    *score = fmin(sqrt(highest), SUREST);
    return peak;
}

static void predict(LineTrack* track, int64_t place, double rate)
{
    const double way = (double)(place - track->line.place);
    track->line = line_at(track->line, place);
    track->offset_variance +=
        way * (2 * track->covariance + way * track->slope_variance) + pow(WANDER_S * rate, 2);
    track->covariance += way * track->slope_variance;
    track->slope_variance += SLOPE_WANDER * SLOPE_WANDER;
}

/* A measurement is so much finer than a step's wander that it counts as exact. */
static void correct(LineTrack* track, double miss)
{
    const double gain = track->covariance / track->offset_variance;
    track->line.offset += miss;
    track->line.slope += gain * miss;
    track->slope_variance -= gain * track->covariance;
    track->offset_variance = track->covariance = 0;
}

static Step take_step(const Follower* self, LineTrack* track, int64_t index)
{
    float filter[SIGNATURE_LENGTH];
    float fits[2 * SHIFTS];
    const float* fit = fits + SHIFTS;
    predict(track, index * STEP, self->probe->primary->rate);
    const float* lags = probe_correlate(self->probe, track->line, LENGTH);
    denoise(&track->signature, filter);
    compare(self, filter, lags, fits);
    const float far = fmaxf(probe_energy(fits, SHIFTS - PEAK_WIDTH),
                            probe_energy(fit + PEAK_WIDTH, SHIFTS - PEAK_WIDTH));
    const double chance = sqrt((double)far / (SHIFTS - PEAK_WIDTH)) + 1;
    double score = 0;
    const int32_t peak = likeliest(fit, chance, GATE * GATE * track->offset_variance, &score);
    const bool sure = score > SURE;
    const double evidence = sure ? score - SURE / 2 : ((double)fit[0] / chance - FAINT) / 2;
    if (sure) {
        const double shift = vertex(fit, peak);
        learn(self->probe, &track->signature, lags, shift);
        correct(track, -shift);
    }
    return (Step){track->line.offset, (float)track->line.slope, sure ? (float)score : 0,
                  (float)evidence, true};
}

/* Takes over the last signature, and its idea of the strongest arrival, if the room is the same. */
static void inherit(const Follower* self, LineTrack* track)
{
    float filter[SIGNATURE_LENGTH];
    float own[SIGNATURE_LENGTH];
    float lags[LENGTH] = {0};
    float fits[2 * SHIFTS];
    denoise(&self->last, filter);
    denoise(&track->signature, own);
    for (uint32_t k = 0; k < SIGNATURE_LENGTH; ++k) {
        lags[STEP - LEAD + k] = own[SIGNATURE_LENGTH - 1 - k];
    }
    compare(self, filter, lags + STEP, fits);
    const double norms = sqrt((double)probe_energy(filter, SIGNATURE_LENGTH)) *
                         sqrt((double)probe_energy(own, SIGNATURE_LENGTH));
    double likeness = 0;
    const int32_t peak = likeliest(fits + SHIFTS, norms + 1, HUGE_VAL, &likeness);
    if (likeness > ALIKE) {
        track->line.offset -= vertex(fits + SHIFTS, peak);
        track->signature = self->last;
    }
}

static LineTrack begin_track(const Follower* self, Line line)
{
    LineTrack track = {.line = line, .slope_variance = SLOPE_DOUBT * SLOPE_DOUBT};
    for (int64_t i = -SEED_STEPS; i <= SEED_STEPS; ++i) {
        const Line near = line_at(line, line.place + i * STEP);
        learn(self->probe, &track.signature, probe_correlate(self->probe, near, LENGTH), 0);
    }
    inherit(self, &track);
    return track;
}

static bool is_claimed(const Follower* self, int64_t index)
{
    return index >= 0 && index < self->count && self->steps[index].claimed;
}

/* Walks from step `from` in `direction`, 1 or -1. Adds the highest sum to `total`, and returns the
 * first step beyond it. To keep up with the incumbent to its end is to save a break. */
static int64_t walk(const Follower* self, LineTrack* track, int64_t from, int direction,
                    double* total)
{
    double sum = 0;
    double highest = 0;
    int64_t beyond = from;
    int64_t since_tie = PATIENCE;
    for (int64_t i = from;
         i >= 0 && i < self->count && min_i64((i - beyond) * direction, since_tie) < PATIENCE;
         i += direction) {
        const Step* step = &self->trial[i];
        const double incumbent = fmax((double)self->steps[i].evidence, 0);
        self->trial[i] = take_step(self, track, i);
        const bool ties =
            step->score > 0 && self->steps[i].score > 0 && (double)step->evidence > TIE * incumbent;
        since_tie = ties ? 0 : since_tie + 1;
        const bool outlasts =
            is_claimed(self, i) && !is_claimed(self, i + direction) && since_tie < TIE_STEPS;
        sum += (double)step->evidence - INCUMBENT * incumbent;
        if ((step->score > 0 || outlasts) && sum + (outlasts ? BREAK : 0) > highest) {
            highest = fmax(sum, highest);
            sum = highest;
            beyond = i + direction;
        }
    }
    *total += highest;
    return beyond;
}

/* How well the filter fits at each offset around the line, in units of chance. */
static void fit_around(const Follower* self, const float filter[SIGNATURE_LENGTH], Line line,
                       float fits[PROBED])
{
    const float* lags = probe_correlate(self->probe, line, PROBE_LENGTH);
    memset(fits, 0, PROBED * sizeof(float));
    self->kernels->filter(filter, SIGNATURE_LENGTH, lags - PROBED / 2 + SIGNATURE_LENGTH - 1 - LEAD,
                          fits, PROBED);
    const double least =
        probe_least_chance() * sqrt((double)probe_energy(filter, SIGNATURE_LENGTH));
    const float scale = (float)(1 / (fmax(probe_chance(fits, PROBED), least) + 1));
    for (uint32_t k = 0; k < PROBED; ++k) {
        fits[k] *= scale;
    }
}

Match follower_probe(const Follower* follower, Line line, double reach)
{
    float filter[SIGNATURE_LENGTH];
    float fits[PROBED];
    denoise(&follower->last, filter);
    const int32_t sides = (int32_t)ceil(reach / PROBED - 0.5);
    Match best = {line, 0};
    for (int32_t i = -sides; i <= sides; ++i) {
        const double speed = 1 + line.slope;
        fit_around(follower, filter,
                   (Line){line.place, line.offset + i * PROBED * speed, line.slope}, fits);
        for (int32_t k = 0; k < PROBED; ++k) {
            const double shift = ((i + 0.5) * PROBED - k) * speed;
            if (fabs(shift) <= reach && (double)fits[k] > best.score) {
                best = (Match){{line.place, line.offset + shift, line.slope}, (double)fits[k]};
            }
        }
    }
    return best;
}

bool follower_try(Follower* follower, Match match)
{
    const int64_t seed = match.line.place / STEP;
    LineTrack forward = begin_track(follower, match.line);
    double total = 0;
    LineTrack backward = forward;
    const int64_t end = walk(follower, &forward, seed, 1, &total);
    const int64_t first = walk(follower, &backward, seed - 1, -1, &total) + 1;
    const bool replaces = is_claimed(follower, seed) && !is_claimed(follower, first - 1) &&
                          !is_claimed(follower, end);
    if (total < LEAST_SUM && !replaces) {
        return false;
    }
    memcpy(follower->steps + first, follower->trial + first, (size_t)(end - first) * sizeof(Step));
    follower->last = forward.signature;
    return true;
}
