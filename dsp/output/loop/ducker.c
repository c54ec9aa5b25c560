#include "dsp/output/loop/ducker.h"

#include "dsp/base/numbers.h"

static const double DEEPEST_DB = 60;

/* Of a bare loop's peak. The shift carries a sound off a resonance, so just over 0 dB it only
 * rings. */
static const double BARE_DB = 1;

/* Without a shift, a loop whose peak is over the first of these is held at the second. */
static const double UNSAFE_DB = -1;
static const double GUARDED_DB = -3;

/* What the loop meter reads where the shifted loop is about to howl, where it is calm enough for
 * more gain, and where it is beyond what a singer's glides mostly give. */
static const double HOWLING = 0.45;
static const double CALM = 0.25;
static const double SUSPECT = 0.17;

static const double STEP_DB = 4;  /* under the gain at which a howl just holds */
static const double WAIT_S = 0.3; /* until the first new taps reach the convolver */
static const double RETURN_DB_PER_S = 10;
static const double STUCK_DB_PER_S = 0.25; /* only to find out whether the fader has come down */

static double decibels_of(double amplitude)
{
    return 20 * log10(amplitude + 1e-9);
}

static void step_down(Ducker* self, double depth_db, double feared_db)
{
    self->depth_db = clamp(depth_db, self->depth_db, DEEPEST_DB);
    self->feared = fmax(self->feared, from_decibels(feared_db / 2));
    self->wait_s = WAIT_S;
}

void ducker_bare(Ducker* self, double peak, double gain_db)
{
    step_down(self, decibels_of(peak) + gain_db - BARE_DB, decibels_of(peak));
}

static void come_back(Ducker* self, double seconds)
{
    self->wait_s -= seconds;
    if (self->wait_s <= 0) {
        const double step_db = (self->stuck ? STUCK_DB_PER_S : RETURN_DB_PER_S) * seconds;
        self->depth_db = fmax(0, self->depth_db - step_db);
        self->feared = self->depth_db > 0 ? self->feared : 0;
    }
}

/* A howl needs the peak to be some decibels over 0, so the step may fall short of a bare loop's by
 * as much. */
static void watch_loop(Ducker* self, const DuckerInput* input)
{
    const LoopFindings* findings = input->findings;
    self->howled = input->followed || findings->ringing > HOWLING;
    self->stuck = !input->learning && (self->howled || (self->stuck && self->depth_db > 0));
    self->disproved = self->howled || (self->disproved && self->depth_db > 0);
    if (self->howled) {
        const double depth_db = self->depth_db + input->limited_db + STEP_DB;
        step_down(self, depth_db, depth_db - input->gain_db + STEP_DB);
    } else if (input->heard && input->limited_db == 0 && findings->ringing < CALM) {
        come_back(self, input->seconds);
    }
}

void ducker_update(Ducker* self, const DuckerInput* input)
{
    const LoopFindings* findings = input->findings;
    self->howled = false;
    if (findings->regained && !self->disproved) {
        *self = (Ducker){0};
    }
    if (!input->bypassed) {
        watch_loop(self, input);
    }
    if (findings->lost > 0) {
        ducker_bare(self, findings->peak * sqrt(findings->lost), input->gain_db);
    }
}

bool ducker_is_wary(const Ducker* self, const LoopFindings* findings)
{
    return self->stuck || findings->ringing > SUSPECT;
}

double ducker_guard_db(const Ducker* self, const LoopFindings* findings)
{
    const double peak_db = decibels_of(fmax(findings->peak, self->feared));
    return peak_db > UNSAFE_DB ? fmin(peak_db - GUARDED_DB, DEEPEST_DB) : 0;
}

/* The loop is no worse than it would be bare, which says more while the echo is faint. */
double ducker_margin_db(const Ducker* self, const LoopFindings* findings, double gain_db)
{
    const double measured = 10 * log10(SUSPECT / (findings->rung + 1e-9));
    const double bare = BARE_DB - decibels_of(findings->peak) - gain_db;
    return self->depth_db > 0 ? 0 : fmax(0, fmax(measured, bare));
}
