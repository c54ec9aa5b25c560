#include "dsp/output/loop/howl_limiter.h"

#include "dsp/base/bounds.h"

static const double ATTACK_S = 0.01;
static const double RELEASE_S = 0.03;

/* Before anyone has spoken: a loud syllable, on a desk that is set up as usual. */
static const double FIRST_LOUDEST_DB = -23;
static const double HEADROOM_DB = 3;

/* The loudest follows a talker up, but too slowly for a howl. It falls only while someone is within
 * earshot of it, so that it outlasts a pause. */
static const double LOUDER_DB_PER_S = 10;
static const double SOFTER_DB_PER_S = 0.15;
static const double EARSHOT_DB = -20;
static const double LEAST_LOUDEST_DB = -50;

/* In a trial the limit first gives way by as much as it is exceeded, so that a howl is never loud
 * for long. It stands for a turn of the shift, in which a howl swells and fades. Then it rises, and
 * an input that stays under it for a while is cleared. */
static const double DEEPEST_DIP_DB = 12;
static const double DIP_S = 0.06;
static const double HOLD_S = 0.25;
static const double RISE_DB_PER_S = 50;
static const double FOLLOWED_DB = 5;
static const double QUIET_S = 0.25;
static const double ACQUITTAL_DB = 2; /* the least by which the loudest then rises */

HowlLimiter howl_limiter_make(double rate)
{
    return (HowlLimiter){.rate = rate,
                         .attack = (float)(1 / (ATTACK_S * rate)),
                         .release = (float)(1 / (RELEASE_S * rate)),
                         .limit = (float)from_decibels(FIRST_LOUDEST_DB + HEADROOM_DB),
                         .loudest = from_decibels(FIRST_LOUDEST_DB)};
}

void howl_limiter_process(HowlLimiter* self, float* samples, uint32_t frames)
{
    float envelope = self->envelope;
    for (uint32_t n = 0; n < frames; ++n) {
        const float way = samples[n] * samples[n] - envelope;
        envelope += (way > 0 ? self->attack : self->release) * way;
        if (envelope > self->limit) {
            samples[n] *= sqrtf(self->limit / envelope);
        }
    }
    self->envelope = envelope;
}

static void follow_talker(HowlLimiter* self, double seconds)
{
    const double envelope = (double)self->envelope;
    if (envelope > self->loudest) {
        self->loudest *= from_decibels(LOUDER_DB_PER_S * seconds);
    } else if (envelope > self->loudest * from_decibels(EARSHOT_DB)) {
        self->loudest = fmax(self->loudest * from_decibels(-SOFTER_DB_PER_S * seconds),
                             from_decibels(LEAST_LOUDEST_DB));
    }
}

static double usual_limit(const HowlLimiter* self)
{
    return self->loudest * from_decibels(HEADROOM_DB);
}

static void end_trial(HowlLimiter* self)
{
    self->limit = (float)usual_limit(self);
    self->trial_s = self->quiet_s = self->held = 0;
}

static void acquit(HowlLimiter* self)
{
    self->loudest = fmax(self->loudest * from_decibels(ACQUITTAL_DB), (double)self->limit);
    end_trial(self);
}

static bool run_trial(HowlLimiter* self, double overload, double seconds)
{
    const double envelope = (double)self->envelope;
    const double usual = usual_limit(self);
    const bool pressed = self->envelope > self->limit;
    self->trial_s += seconds;
    self->quiet_s = pressed ? 0 : self->quiet_s + seconds;
    if (self->trial_s < DIP_S) {
        const double dip = clamp(envelope / usual, 1, from_decibels(DEEPEST_DIP_DB));
        self->limit = fminf(self->limit, (float)(usual / dip));
    } else if (self->trial_s < HOLD_S) {
        self->held = fmax(self->held, envelope);
    } else if (self->quiet_s > QUIET_S) {
        acquit(self);
    } else if (pressed) {
        self->limit *= (float)from_decibels(RISE_DB_PER_S * seconds);
        return envelope > fmin(self->held * from_decibels(FOLLOWED_DB), overload);
    }
    return false;
}

bool howl_limiter_end_tick(HowlLimiter* self, bool trusting, double overload)
{
    const double seconds = TICK / self->rate;
    if (self->trial_s > 0 || self->envelope > self->limit) {
        return !trusting || run_trial(self, overload, seconds);
    }
    if (trusting) {
        follow_talker(self, seconds);
    }
    end_trial(self);
    return false;
}

double howl_limiter_reduction_db(const HowlLimiter* self)
{
    return self->envelope > self->limit ? 10 * log10((double)(self->envelope / self->limit)) : 0;
}

void howl_limiter_hand_over(HowlLimiter* self, double by)
{
    self->envelope /= (float)by;
    end_trial(self);
}
