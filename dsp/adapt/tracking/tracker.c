#include "dsp/adapt/tracking/tracker.h"

#include <string.h>

enum {
    PACE_STEADY,
    PACE_QUICK,
    PACES
};

/* Independent samples in a second of a whitened voice. */
static const double SAMPLES_PER_S = 8000;

/* Process noise: the variance that a weight gains in a second. The scaled model's gain is set free
 * as far as the fixed model has just failed. */
static const double GAIN_PER_S = 0.01;
static const double FREED_GAIN_PER_S = 1;
static const double LAW_PER_S = 0.003;
static const double QUICK_PER_S = 30;

/* The log-likelihood per second by which a model that adapts must beat those that do not, so that
 * it gives way when it has nothing to add. */
static const double SCALED_PENALTY = 80;
static const double QUICK_PENALTY = 800;

/* And by which any must beat the fixed model, until the whole spectrum shows a change of gain. A
 * singer on the echo's own note passes for such a change in the few bands that decide here. */
static const double UNCONFIRMED_PENALTY = 4000;

/* Whitening hides the loudest bands, and those are what is heard. So the quick model is also
 * credited with this share of what it gains in plain power. */
static const double PLAIN_CREDIT = 0.5;

/* Of the echo's peak, which lasts so long. A fainter estimate is a tail, or the taps' own noise
 * before a first arrival, and says little of the loud sounds to come. */
static const double FAINT = 0.01;
static const double PEAK_S = 2;

/* The fixed model is in doubt for so long after it has lost its weight. */
static const double SURPRISE_S = 0.4;
static const double LEAST_DOUBT = 0.05;

static const double DEEPEST = 1e-6; /* of y's power: a smaller misfit is rounding */

EchoTracker echo_tracker_make(Arena* arena, const Layout* layout, const Stft* stft)
{
    return (EchoTracker){.layout = *layout, .whitener = error_whitener_make(arena, stft)};
}

void echo_tracker_restart(EchoTracker* self)
{
    *self = (EchoTracker){.layout = self->layout,
                          .whitener = self->whitener,
                          .steady = model_weights_at_start(STEADY_MODELS),
                          .pace = model_weights_at_start(PACES),
                          .present = ramp_at_rest(1),
                          .fixed_lately = 1};
    error_whitener_clear(&self->whitener);
}

void echo_tracker_await_proof(EchoTracker* self)
{
    model_weights_hand_to(&self->steady, MODEL_ABSENT);
    self->fixed_lately = 0;
}

void echo_tracker_apply(EchoTracker* self, const Span* span, uint32_t primary, uint32_t arrival,
                        float* estimate)
{
    const uint32_t first = (uint32_t)(span->time % TICK);
    const float* y = span->estimate[primary];
    for (uint32_t n = 0; n < span->frames; ++n) {
        estimate[n] = ramp_value(self->present, first + n) * y[n];
    }
    dynamic_terms_extend(&self->dynamics, &self->layout, span, y, arrival, self->scaled.terms);
    correction_apply(&self->scaled, first, span->frames, estimate);
    if (self->doubt > 0) {
        spectral_terms_extend(&self->spectrum, self->layout.rate, span, y, self->quick.terms);
        correction_apply(&self->quick, first, span->frames, estimate);
    }
}

/* One tick, as the models are judged on it. */
typedef struct {
    const float *d, *y;
    const float* error; /* d - y */
    float white[TICK];  /* the same, whitened */
    double energy;      /* of y */
    double seconds;
    double loudness; /* 0..1: y against FAINT */
    double samples;  /* how many of the tick's are independent */
    double floor;    /* under any misfit */
    double least;    /* of the steady models' misfits */
    double scores[STEADY_MODELS];
} Observation;

static double dot(const EchoTracker* self, const float* a, const float* b)
{
    return (double)self->whitener.stft->spectrum.kernels->dot(a, b, TICK);
}

/* The peak is that of the echo, which is in the primary as well as in y. */
static void follow_levels(EchoTracker* self, Observation* now)
{
    const double keep = 1 - now->seconds / PEAK_S;
    now->energy = dot(self, now->y, now->y) + 1e-30;
    const double echo = fmin(now->energy, dot(self, now->d, now->d));
    self->peak = fmax(keep * self->peak, echo);
    const double faint = FAINT * self->peak / now->energy;
    now->loudness = 1 / (1 + faint * faint);
    for (int j = 0; j < TERMS; ++j) {
        const double product = dot(self, self->scaled.terms[j].at + WHITENING_ORDER, now->y);
        self->mean_terms[j] = keep * self->mean_terms[j] + product * echo / now->energy;
    }
}

/* With the noise's power unknown, the log-likelihood of a tick is -(samples / 2) log(misfit). */
static double score_of(const Observation* now, double misfit, double against)
{
    return -now->samples / 2 * (double)logf((float)(misfit / against));
}

/* Returns the clarity. */
static double weigh_steady(EchoTracker* self, Observation* now, const NormalEquations* tick,
                           Tracking tracking)
{
    const double yy = tick->products[0][0];
    const double misfits[STEADY_MODELS] = {
        [MODEL_FIXED] = tick->error + now->floor,
        [MODEL_ABSENT] = fmax(tick->error + 2 * tick->cross[0] + yy, 0) + now->floor,
        [MODEL_SCALED] = correction_misfit(&self->scaled, tick) + now->floor,
    };
    const double left = fmin(misfits[MODEL_FIXED], misfits[MODEL_SCALED]);
    now->least = fmin(left, misfits[MODEL_ABSENT]);
    double scores[STEADY_MODELS];
    for (int m = 0; m < STEADY_MODELS; ++m) {
        now->scores[m] = score_of(now, misfits[m], now->least);
        scores[m] = now->loudness * now->scores[m];
    }
    const double seconds = now->loudness * now->seconds;
    scores[MODEL_SCALED] -= tracking.gain ? SCALED_PENALTY * seconds : (double)INFINITY;
    if (!tracking.gain_changed) {
        scores[MODEL_FIXED] +=
            self->steady.weights[MODEL_FIXED] > 0.5 ? UNCONFIRMED_PENALTY * seconds : 0;
    }
    model_weights_update(&self->steady, scores, seconds);
    self->fixed_lately +=
        seconds / SURPRISE_S * (self->steady.weights[MODEL_FIXED] - self->fixed_lately);
    return misfits[MODEL_ABSENT] / (left + 100 * now->floor);
}

/* What the quick model gains over the steady mixture in plain power. */
static double plain_score(const EchoTracker* self, const Observation* now)
{
    float steady[TICK];
    float quick[TICK];
    for (uint32_t n = 0; n < TICK; ++n) {
        steady[n] = now->error[n] + (float)self->steady.weights[MODEL_ABSENT] * now->y[n];
        quick[n] = now->error[n];
    }
    echo_tracker_add_scaling(self, -1, steady);
    correction_add(&self->quick, -1, quick);
    const double floor = DEEPEST * now->energy;
    return score_of(now, dot(self, quick, quick) + floor, dot(self, steady, steady) + floor);
}

static void run_quick(EchoTracker* self, const Observation* now)
{
    const NormalEquations tick = correction_observe(&self->quick, &self->whitener, now->white);
    const double misfit = correction_misfit(&self->quick, &tick) + now->floor;
    const double gain = score_of(now, misfit, now->least) -
                        model_weights_mean(&self->steady, now->scores) +
                        PLAIN_CREDIT * plain_score(self, now);
    model_weights_update(
        &self->pace,
        (double[PACES]){[PACE_QUICK] = self->doubt * gain - QUICK_PENALTY * now->seconds},
        now->seconds);
    const double variance = QUICK_PER_S * now->seconds;
    correction_learn(&self->quick, &tick, fmin(misfit, now->least) / now->samples, variance,
                     variance);
}

static double surprise_of(const EchoTracker* self)
{
    return fmax(0, self->fixed_lately - self->steady.weights[MODEL_FIXED]);
}

/* The quick model runs on until it has faded out. */
static void follow_doubt(EchoTracker* self, Tracking tracking)
{
    const double doubt = fmin(1, tracking.unrest + (tracking.gain ? surprise_of(self) : 0));
    const bool silent =
        self->pace.weights[PACE_QUICK] == 0 && ramp_rests_at(self->quick.applied[0], 0);
    if (doubt > LEAST_DOUBT || !silent) {
        self->doubt = fmax(doubt, 1e-9);
    } else if (self->doubt > 0) {
        self->doubt = 0;
        self->quick = (Correction){0};
        self->spectrum = (SpectralTerms){0};
    }
}

static void aim(EchoTracker* self)
{
    const double steady = self->pace.weights[PACE_STEADY];
    correction_aim(&self->scaled, steady * self->steady.weights[MODEL_SCALED]);
    correction_aim(&self->quick, self->pace.weights[PACE_QUICK]);
    self->present =
        (Ramp){self->present.to, 1 - (float)(steady * self->steady.weights[MODEL_ABSENT])};
}

static double mean_gain(const EchoTracker* self)
{
    double sum = 0;
    for (int j = 0; j < TERMS; ++j) {
        sum += self->scaled.theta[j] * self->mean_terms[j];
    }
    return 1 + sum / (self->mean_terms[0] + 1e-30);
}

static void weigh_models(EchoTracker* self, Observation* now, Tracking tracking,
                         TrackerEvidence* evidence)
{
    error_whitener_filter(&self->whitener, &self->error, now->white);
    const NormalEquations tick = correction_observe(&self->scaled, &self->whitener, now->white);
    const double yy = tick.products[0][0];
    now->floor = DEEPEST * (yy + tick.error) + 1e-30;
    now->samples = SAMPLES_PER_S * now->seconds;
    evidence->clarity = weigh_steady(self, now, &tick, tracking);
    evidence->heard_s = now->seconds * now->loudness * yy / (yy + now->least);
    if (self->doubt > 0) {
        run_quick(self, now);
    }
    const double freedom =
        GAIN_PER_S +
        FREED_GAIN_PER_S * fmax(surprise_of(self) * surprise_of(self),
                                tracking.gain_changed * self->steady.weights[MODEL_FIXED]);
    correction_learn(&self->scaled, &tick, now->least / (now->samples * now->loudness + 1e-30),
                     freedom * now->seconds, LAW_PER_S * now->seconds);
}

TrackerEvidence echo_tracker_learn(EchoTracker* self, const Span* tick, uint32_t primary,
                                   const float estimate[TICK], Tracking tracking)
{
    float* error = tick_signal_from(&self->error, 0);
    Observation now = {.d = tick->primary[primary],
                       .y = tick->estimate[primary],
                       .error = error,
                       .seconds = TICK / self->layout.rate};
    float left[TICK];
    for (uint32_t n = 0; n < TICK; ++n) {
        error[n] = now.d[n] - now.y[n];
        left[n] = now.d[n] - estimate[n];
    }
    error_whitener_listen(&self->whitener, tick, left);
    follow_levels(self, &now);
    TrackerEvidence evidence = {0};
    if (now.energy > 1e-20 && isfinite(now.energy)) {
        weigh_models(self, &now, tracking, &evidence);
    }
    aim(self);
    follow_doubt(self, tracking);
    evidence.absent = self->steady.weights[MODEL_ABSENT];
    evidence.scaled = self->steady.weights[MODEL_SCALED];
    evidence.gain = mean_gain(self);
    return evidence;
}

void echo_tracker_add_scaling(const EchoTracker* self, double factor, float signal[TICK])
{
    correction_add(&self->scaled, factor * self->steady.weights[MODEL_SCALED], signal);
}

void echo_tracker_rescale(EchoTracker* self, double scale)
{
    for (uint32_t n = 0; n < WHITENING_ORDER + TICK; ++n) {
        self->error.at[n] -= (float)(scale - 1) * self->scaled.terms[0].at[n];
    }
    correction_rescale(&self->scaled, scale);
    if (self->doubt > 0) {
        correction_rescale(&self->quick, scale);
        scale_floats(self->spectrum.lows, TERMS - 1, (float)scale);
    }
    self->present.to = self->present.from / (float)scale; /* the next tick begins without a step */
    aim(self);
}
