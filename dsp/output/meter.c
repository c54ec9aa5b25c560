#include "dsp/output/meter.h"

#include "dsp/base/bounds.h"
#include "dsp/base/numbers.h"

enum {
    REFERENCE,
    PRIMARY
};

static const double MEAN_S = 0.5;  /* slow enough to read */
static const double QUICK_S = 0.1; /* spans a pitch period, and a click's echo */
static const double REDUCTION_S = 0.3;
static const double PEAK_S = 10;           /* outlasts a pause between sentences */
static const float SILENCE = TICK * 1e-9F; /* -90 dBFS */
static const double SILENT_AFTER_S = 1;    /* longer than a gap between words */
static const float IDENTICAL = 1e-6F;      /* a difference of -60 dB */
static const float PLAYING = 0.01F;        /* within 20 dB of the reference's peak */
static const float WORTHWHILE = 1e-4F;     /* an echo 40 dB under the primary */
static const float GAINFUL = 0.5F;    /* of what is removed, by which the output must be quieter */
static const double LOST_AFTER_S = 1; /* of playing reference */
static const double NO_ECHO_AFTER_S = 4; /* by when any delay has been found */
static const double MAX_REDUCTION_DB = 120;

static void smooth(float* mean, float value, float step)
{
    *mean += step * (value - *mean);
}

static void follow_status(Meter* meter, const Levels* levels, double seconds)
{
    const Levels* mean = &meter->mean;
    if (mean->removed > WORTHWHILE * mean->primary &&
        mean->primary - mean->error > GAINFUL * mean->removed) {
        meter->cancelling = true;
        meter->fruitless_s = 0;
    } else if (mean->reference > PLAYING * meter->reference_peak && levels->primary > SILENCE &&
               meter->silent_s[REFERENCE] < SILENT_AFTER_S) {
        meter->fruitless_s += seconds;
        meter->cancelling &= meter->fruitless_s < LOST_AFTER_S;
    }
}

/* A pause, where there is nothing to remove, counts for less. */
static void follow_reduction(Meter* meter, const Levels* levels, double seconds)
{
    const float floor = 1e-20F;
    smooth(&meter->primary, levels->primary, (float)(seconds / QUICK_S));
    smooth(&meter->output, levels->output, (float)(seconds / QUICK_S));
    const float weight = fminf(1, (meter->primary + floor) / (meter->mean.primary + floor));
    const float decibels = 10 * log10f((meter->primary + floor) / (meter->output + floor));
    smooth(&meter->reduction_db, decibels, weight * (float)(seconds / REDUCTION_S));
}

void meter_watch(Meter* meter, const Levels* levels, double rate)
{
    const double seconds = TICK / rate;
    const float step = (float)(seconds / MEAN_S);
    Levels* mean = &meter->mean;
    if (mean->reference == 0 && mean->primary == 0) {
        meter->silent_s[REFERENCE] = meter->silent_s[PRIMARY] = SILENT_AFTER_S;
    }
    smooth(&mean->reference, levels->reference, step);
    smooth(&mean->primary, levels->primary, step);
    smooth(&mean->removed, levels->removed, step);
    smooth(&mean->error, levels->error, step);

    smooth(&mean->difference, levels->difference, step);
    meter->reference_peak =
        fmaxf(mean->reference, meter->reference_peak * (float)(1 - seconds / PEAK_S));
    const float now[2] = {levels->reference, levels->primary};
    for (int i = REFERENCE; i <= PRIMARY; ++i) {
        meter->silent_s[i] = now[i] > SILENCE ? 0 : meter->silent_s[i] + seconds;
    }
    meter->suppressing = levels->suppressing;
    follow_reduction(meter, levels, seconds);
    follow_status(meter, levels, seconds);
}

void meter_forget(Meter* meter)
{
    meter->cancelling = false;
    meter->fruitless_s = 0;
    meter->mean.removed = 0;
}

double meter_reduction_db(const Meter* meter)
{
    return clamp((double)meter->reduction_db, -MAX_REDUCTION_DB, MAX_REDUCTION_DB);
}

Status meter_status(const Meter* meter, const Settings* settings)
{
    if (!settings->enabled) {
        return STATUS_BYPASSED;
    }
    if (meter->silent_s[REFERENCE] >= SILENT_AFTER_S || meter->mean.reference == 0) {
        return STATUS_NO_REFERENCE;
    }
    if (meter->silent_s[PRIMARY] >= SILENT_AFTER_S) {
        return STATUS_NO_PRIMARY;
    }
    if (meter->mean.difference < IDENTICAL * meter->mean.primary) {
        return STATUS_IDENTICAL;
    }
    if (!settings->adapt) {
        return STATUS_FROZEN;
    }
    if (meter->cancelling) {
        return STATUS_CANCELLING;
    }
    if (meter->suppressing) {
        return STATUS_SUPPRESSING;
    }
    return meter->fruitless_s < NO_ECHO_AFTER_S ? STATUS_LEARNING : STATUS_NO_ECHO;
}
