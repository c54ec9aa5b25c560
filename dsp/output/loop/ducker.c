#include "dsp/output/loop/ducker.h"

#include "dsp/base/numbers.h"

static const double DEEPEST_DB = 60;

/* Of a bare loop's peak. The shift carries a sound off a resonance, so it rings little just over 0 dB. */
static const double BARE_DB = 2;

/* Without a shift, a loop that is within the first of these of howling is held at the second. */
static const double UNSAFE_DB = -1;
static const double GUARDED_DB = -3;

/* What the loop meter reads where the shifted loop is about to howl. Under the second, the gain may come back. */
static const double HOWLING = 0.45;

static const double SUSPECT = 0.17;
static const double CALM = 0.25;

static const double STEP_DB = 4; /* under the gain at which a howl just holds */
static const double RETURN_DB_PER_S = 10;
static const double STUCK_DB_PER_S = 0.25; /* only to find out whether the fader has come down */
static const double WAIT_S = 0.3; /* until the first taps reach the convolver */

static double decibels_of(double amplitude)
{
    return 20 * log10(amplitude + 1e-9);
}

void ducker_bare(Ducker* self, double peak, double gain_db)
{
    self->wait_s = WAIT_S;
    self->depth_db = clamp(decibels_of(peak) + gain_db - BARE_DB, self->depth_db, DEEPEST_DB);
}

void ducker_update(Ducker* self, const DuckerInput* input)
{
    const LoopFindings* findings = input->findings;
    self->howled =
        input->followed || findings->ringing > HOWLING;
    self->stuck = !input->learning && (self->howled || (self->stuck && self->depth_db > 0));
    self->wait_s -= input->heard ? input->seconds : 0;
    if (self->howled) {
        self->wait_s = WAIT_S;
        self->depth_db = fmin(self->depth_db + input->limited_db + STEP_DB, DEEPEST_DB);
    } else if (findings->regained) {
        self->depth_db = 0;
    } else if (input->heard && self->wait_s <= 0 && input->limited_db == 0 && findings->ringing < CALM) {
        self->depth_db = fmax(0, self->depth_db - (self->stuck ? STUCK_DB_PER_S : RETURN_DB_PER_S) * input->seconds);
    }
    if (findings->lost > 0) {
        ducker_bare(self, findings->peak * sqrt(findings->lost), input->gain_db);
    }
}

bool ducker_is_wary(const Ducker* self, const LoopFindings* findings)
{
    return self->stuck || findings->ringing > SUSPECT;
}

double ducker_guard_db(double peak)
{
    const double peak_db = decibels_of(peak);
    return peak_db > UNSAFE_DB ? fmin(peak_db - GUARDED_DB, DEEPEST_DB) : 0;
}

/* The loop is no worse than it would be bare, which says more while the echo is faint. */
double ducker_margin_db(const Ducker* self, const LoopFindings* findings, double gain_db)
{
    const double measured = 10 * log10(HOWLING / (findings->rung + 1e-9));
    const double bare = BARE_DB - decibels_of(findings->peak) - gain_db;
    return self->depth_db > 0 ? 0 : fmax(0, fmax(measured, bare));
}
