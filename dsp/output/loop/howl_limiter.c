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
static const double SOFTER_DB_PER_S = 0.3;
static const double EARSHOT_DB = -20;
static const double LEAST_LOUDEST_DB = -50;

/* The limit stands for a turn of the shift and a little more, and then rises. */
static const double HOLD_S = 0.12;
static const double RISE_DB_PER_S = 40;
static const double FOLLOWED_DB = 6;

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
    self->limited_s = self->held = 0;
}

bool howl_limiter_end_tick(HowlLimiter* self)
{
    const double seconds = TICK / self->rate;
    const double envelope = (double)self->envelope;
    if (self->envelope <= self->limit) {
        self->loudest = fmax(self->loudest, (double)self->limit / from_decibels(HEADROOM_DB));
        follow_talker(self, seconds);
    } else if ((self->limited_s += seconds) < HOLD_S) {
        self->held = fmax(self->held, envelope);
    }
    const double risen_db = RISE_DB_PER_S * fmax(0, self->limited_s - HOLD_S);
    self->limit = (float)(self->loudest * from_decibels(HEADROOM_DB + risen_db));
    return risen_db > 0 && envelope > self->held * from_decibels(FOLLOWED_DB);
}

double howl_limiter_reduction(const HowlLimiter* self)
{
    return fmax(1, (double)(self->envelope / self->limit));
}

void howl_limiter_hand_over(HowlLimiter* self, double by)
{
    self->envelope /= (float)by;
    self->limit = (float)(self->loudest * from_decibels(HEADROOM_DB));
    self->limited_s = self->held = 0;
}
