#include "dsp/delay/delay_log.h"

#include "dsp/base/bounds.h"

void delay_log_tick(DelayLog* self, double change, bool settled)
{
    if (settled || self->settled > 0) {
        self->settled += TICK;
        self->glided += change;
    } else {
        self->unsure += TICK;
    }
}

void delay_log_forget(DelayLog* self)
{
    *self = (DelayLog){.rate = self->rate, .unsure = self->unsure + self->settled};
}

/* The loop's own rate counts as one second of the mean. */
double delay_log_drift(const DelayLog* self, double present)
{
    return present == 0 ? 0 : (self->glided + present * self->rate) / (self->settled + self->rate);
}

double delay_log_change(const DelayLog* self, double drift)
{
    return drift * self->unsure + self->glided + self->jumped;
}
