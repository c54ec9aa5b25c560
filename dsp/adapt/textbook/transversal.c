/* Feedback does not hold the drift on every input, nor with a memory below 2 N. When the drift
 * begins to grow, a second recursion starts beside the first. It has forgotten its start before the
 * drift matters, and then takes over. So the weights stay exact through the rescue.
 *
 * Protection needs no such exactness. There the rescue is a new start from the held path. */
#include "dsp/adapt/textbook/transversal.h"

#include <string.h>

/* Squares of the drift. The first is well above rounding. The others still leave the error exact to
 * some 100 and 60 dB. */
static const double STANDBY_DRIFT = 1e-21;
static const double HANDOVER_DRIFT = 1e-12;
static const double PROTECTED_DRIFT = 1e-8;

/* The weight of a start that no longer shows. */
static const double FORGOTTEN = 1e-12;

void column_start(const Filter* filter, double* column, uint32_t place, double value)
{
    memset(column, 0, (filter->size + 1) * sizeof(double));
    column[place] = value;
}

void shifting_start(const Filter* filter, Shifting* column)
{
    column->before[COLUMN_LEAD - 1] = 0;
    column_start(filter, column->values, 0, 0);
}

void relay_start(Filter* filter, const Recursion* recursion, void* lead, void* standby,
                 const double* x)
{
    *(Relay*)filter->state = (Relay){recursion, lead, standby, 0};
    recursion->start(filter, lead, x);
}

static bool is_sound(const Filter* filter, Gain gain)
{
    return gain.drift <= (filter->protect ? PROTECTED_DRIFT : HANDOVER_DRIFT) && gain.scale > 0 &&
           gain.scale <= 1;
}

/* The forward energy is the standby's regularization, so that it takes no large steps if it has to
 * take over early. */
static void start_standby(const Filter* filter, const Frame* frame, double forward_energy)
{
    Relay* relay = filter->state;
    Filter cautious = *filter;
    cautious.delta = fmax(filter->delta, forward_energy);
    relay->recursion->start(&cautious, relay->standby, frame->x);
    relay->standby_prior = 1;
}

static Gain better_gain(const Filter* filter, const Frame* frame, Gain lead)
{
    Relay* relay = filter->state;
    const Gain standby = relay->recursion->advance(filter, relay->standby, frame);
    relay->standby_prior *= is_sound(filter, standby) ? filter->lambda : 0;
    if (relay->standby_prior == 0 || (is_sound(filter, lead) && relay->standby_prior > FORGOTTEN)) {
        return lead;
    }
    *relay = (Relay){relay->recursion, relay->standby, relay->lead, 0};
    return standby;
}

bool relay_step(Filter* filter, Frame* frame)
{
    const Relay* relay = filter->state;
    Gain gain = relay->recursion->advance(filter, relay->lead, frame);
    if (relay->standby_prior > 0) {
        gain = better_gain(filter, frame, gain);
    } else if (!filter->protect && gain.drift > STANDBY_DRIFT) {
        start_standby(filter, frame, gain.forward_energy);
    }
    filter_correct(filter, frame, gain.scale, gain.vector);
    return is_sound(filter, gain);
}
