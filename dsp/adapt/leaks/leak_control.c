#include "dsp/adapt/leaks/leak_control.h"

/* The proof is a sequential test. It begins again whenever the slope is under a half, where
 * subtraction does as much harm as good. */
static const double PROOF_SLOPE = 0.5;
static const double PROOF_DEVIATIONS = 16;

/* The gain is measured over a phoneme. A change is suspected from these deviations, and is certain
 * from twice as many. */
static const double GAIN_S = 0.05;
static const double GAIN_DEVIATIONS = 4.5;
static const double MISFIT = 0.01; /* of the estimate's power, that counts as noise */
static const double MOST_GAIN = 100;

/* Above this the bands count less and less toward a gain: a head that moves by a few centimetres
 * spoils the path there, and that would pass for a gain that has fallen. */
static const float GAIN_HZ = 1500;

/* The taps take over a gain that lies so many standard errors above nothing. A leak is lost if its
 * gain lies within half as many, and is small as well. */
static const double CLEAR_ERRORS = 10;
static const double SMALL_GAIN = 0.25;

/* The estimate's power over the noise's, summed over the bands, at which half of a hop is heard. */
static const double HEARD = 100;
static const double LONGEST_CYCLE_S = 0.1;

/* Sound takes this long for 9 cm. Microphones that hear it closer together are a stereo pair. So
 * are those within half a metre, if neither ever hears it much louder. */
static const double SOONEST_S = 0.00025;
static const double SPACED_PAIR_S = 0.0015;
static const double LATEST_S = 0.04; /* across a stage */

/* Per second. A source may set in at any moment, and P must not become sure that there is no leak.
 */
static const double SEARCH_RESET = 1;

/* Of the reset that the motion asks for. The other leaks' errors show in this one's trend too. */
static const double RESET_SHARE = 0.2;

static const float CEILING = 0.5F;           /* of the limit, see BandRules */
static const float ADOPTED_VARIANCE = 0.01F; /* a stored path is taken to be 20 dB deep */

LeakControl leak_control_at_start(bool proven)
{
    return (LeakControl){.proven = proven,
                         .gain = proven,
                         .motion = motion_at_rest(),
                         .rules = {.ceiling = CEILING * balance_limit(&(Balance){0}),
                                   .adopted_variance = ADOPTED_VARIANCE}};
}

/* `misfit` is the share of the estimate's power that counts as noise. Bands count half at
 * `corner_hz`. */
static Regression regress(const LeakView* view, float misfit, float corner_hz)
{
    const float floor = microphone_floor(view->target);
    Regression now = {0};
    for (uint32_t g = 0; g < view->target->workshop->geometry.groups; ++g) {
        const float ratio = view->target->workshop->hertz[g] / corner_hz;
        const float heed = 1 / (1 + ratio * ratio);
        const float* noise = view->target->noise.groups[g].at;
        for (int lane = 0; lane < LANES; ++lane) {
            const float power = bin_power(&view->estimate[g], lane);
            const float weight =
                heed * view->weights->groups[g].at[lane] / (noise[lane] + misfit * power + floor);
            const float product =
                weight * bin_correlation(&view->error[g], &view->estimate[g], lane);
            now.sum.at[lane] += product;
            now.power.at[lane] += weight * power;
            now.scatter.at[lane] += product * product;
        }
    }
    return now;
}

static void seek_proof(LeakControl* self, const LeakView* view)
{
    const Regression now = regress(view, 1, INFINITY);
    pooled_add(&self->regression, &now, 1);
    self->proven = self->plausible && pooled_slope(&self->regression) >= PROOF_SLOPE &&
                   pooled_deviations(&self->regression) > PROOF_DEVIATIONS;
    if (self->proven || !self->plausible || pooled_slope(&self->regression) < PROOF_SLOPE) {
        self->regression = (PooledRegression){0};
    }
    self->gain = self->proven;
}

static double standard_errors(const LeakControl* self, double gain)
{
    return gain * sqrt(self->regression.power);
}

static void follow_gain(LeakControl* self, const LeakView* view)
{
    const double seconds = view->target->workshop->geometry.hop_s;
    const Regression now = regress(view, (float)(MISFIT * self->gain * self->gain), GAIN_HZ);
    const double clarity = (double)lanes_sum(&now.power);
    self->heard_s += seconds * clarity / (clarity + HEARD);

    PooledRegression* pooled = &self->regression;
    pooled_add(pooled, &now, retention(seconds, GAIN_S));
    pooled->scatter += 1; /* so that a faint estimate proves nothing */
    const double belief = clamp(fabs(pooled_deviations(pooled)) / GAIN_DEVIATIONS - 1, 0, 1);
    const double gain = clamp(self->gain + belief * pooled_slope(pooled), 0, MOST_GAIN);
    pooled->sum -= (gain - self->gain) * pooled->power;
    self->gain = gain;
}

static void give_up(LeakControl* self)
{
    *self = leak_control_at_start(false);
    self->lost = true;
}

void leak_control_hop(LeakControl* self, const LeakView* view)
{
    if (!self->proven) {
        seek_proof(self, view);
        return;
    }
    follow_gain(self, view);
    if (standard_errors(self, self->gain) < CLEAR_ERRORS / 2 &&
        standard_errors(self, SMALL_GAIN) > CLEAR_ERRORS / 2) {
        give_up(self);
    }
}

double leak_control_take_gain(LeakControl* self)
{
    const double gain = self->gain;
    if (!self->proven || gain == 1 || standard_errors(self, gain) < CLEAR_ERRORS) {
        return 1;
    }
    self->gain = 1;
    self->regression = (PooledRegression){0};
    return gain;
}

/* Whether the path's strongest arrival comes after the sound has reached its own microphone. */
static bool is_plausible(const Workshop* workshop, const Balance* balance)
{
    const double soonest_s = balance_is_even(balance) ? SPACED_PAIR_S : SOONEST_S;
    const int32_t soonest = (int32_t)ceil(soonest_s * workshop->rate);
    const int32_t latest = (int32_t)fmin(LATEST_S * workshop->rate, workshop->geometry.order);
    return taps_peak(workshop->path, soonest, latest) >
           taps_peak(workshop->path, -(int32_t)workshop->geometry.hop, soonest);
}

void leak_control_cycle(LeakControl* self, const BandEvidence* evidence, const Workshop* workshop,
                        const Balance* balance)
{
    if (self->proven) {
        motion_watch_trend(&self->motion, &evidence->trend, fmin(self->heard_s, LONGEST_CYCLE_S));
    } else {
        self->plausible = is_plausible(workshop, balance);
    }
    self->heard_s = 0;
    const double reset = RESET_SHARE * self->motion.reset;
    self->rules.ceiling = CEILING * balance_limit(balance);
    self->rules.reset = (float)(self->proven ? reset : SEARCH_RESET);
    self->rules.process_noise = (float)(self->motion.process_noise + reset);
    /* No input should overflow a band. If one ever does, it shows here, before it is published. */
    if (!isfinite(self->motion.trend.sum) ||
        !isfinite(workshop->bank.spectrum.kernels->dot(workshop->path, workshop->path, TICK))) {
        give_up(self);
    }
}
