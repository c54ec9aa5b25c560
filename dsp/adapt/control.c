#include "dsp/adapt/control.h"

#include "dsp/base/numbers.h"

/* The foreground fails when it is absent, or when its gain is under the first of these. Unless it
 * is young, it is given up after so much of that. */
static const double LEAST_GAIN = 0.4;
static const double FAILING_S = 0.02;

/* It is good when it lowers the primary so many times, on average over a trial. The bands then
 * begin from it with this share of the variance that its misfit suggests. A young path fits
 * only the few sounds that it has met, and keeps a fixed share of the prior. */
static const double GOOD_CLARITY = 10;
static const double TRIAL_S = 0.15;
static const double ADOPTED_VARIANCE = 0.1;
static const double YOUNG_VARIANCE = 0.3;

/* The background takes the lead when its taps predict the primary, and the foreground's error, so
 * many deviations beyond chance. Both tests begin again whenever their slope falls under the least:
 * at a half, the two filters are equally good. */
static const double TRANSFER_DEVIATIONS = 8;
static const double FIT_SLOPE = 0.25;
static const double TRANSFER_SLOPE = 0.5;

/* In a long search an echo may set in at any moment, and P must not become sure that there is none.
 */
static const double SEARCH_RESET = 3;

/* Of the tracker's gain, the share that the taps take over in a cycle. That keeps their depth,
 * which learning the louder path anew would lose. Of a restless gain they take only the mean. */
static const double FOLD_STEP = 0.4;

/* A new path takes about so long to learn, in half of which there is echo. */
static const double CONVERGENCE_S = 3;

/* See Tracking. A young path may yet prove to be still. */
static const double YOUNG_UNREST = 0.4;

/* With less, the taps change so little that every other cycle's are enough. */
static const float CALM_PROCESS_NOISE = 1e-3F;

/* No band's level is believed above this many times the level of all together. */
static const double CEILING = 4;
static const double HIGHEST_CEILING = 1e8;

/* A search begins again when the level has fallen so many times. */
static const double MISLEADING_FALL = 20;

/* Of the level: a path so small holds the prior down, and is given up unless it is seen to fit. */
static const double NEGLIGIBLE = 0.003;

/* Until the analysis window has filled, after a start or with a new foreground. */
static const uint32_t SETTLING_CYCLES = 3;

static void begin(AdaptationControl* self, Phase phase, BandStart start)
{
    *self = (AdaptationControl){.phase = phase,
                                .findings = self->findings,
                                .rules = {.converging = true},
                                .start = start,
                                .fold = 1,
                                .tracked = self->tracked,
                                .unripe = self->unripe || self->young_s > 0,
                                .motion = motion_at_rest(),
                                .converging_s = CONVERGENCE_S};
}

void adaptation_control_search(AdaptationControl* self)
{
    begin(self, PHASE_SEARCHING, START_EMPTY);
}

/* Whether the tracker's evidence is about the filter that the bands hold. */
static bool is_known(const AdaptationControl* self)
{
    return self->phase == PHASE_REFINING ||
           (self->phase == PHASE_LEADING && self->age == SETTLING_CYCLES);
}

/* A gain would only follow the errors of a young path, and hide them from the bands. */
Tracking adaptation_control_tracking(const AdaptationControl* self)
{
    const bool young = self->young_s > 0;
    return (Tracking){.gain = !young,
                      .gain_changed = self->motion.gain_changed_s > 0 || !self->proven,
                      .unrest = young ? YOUNG_UNREST : motion_unrest(&self->motion)};
}

static void try_foreground(AdaptationControl* self, const TrackerEvidence* now)
{
    const bool present = now->absent < 0.5;
    self->fitting_s = present ? self->fitting_s + now->heard_s : 0;
    self->clarity = present ? self->clarity + now->clarity * now->heard_s : 0;
    if (self->fitting_s < TRIAL_S) {
        return;
    }
    const double clarity = self->clarity / self->fitting_s;
    const double gain = 1 + now->scaled * (now->gain - 1);
    if (clarity > GOOD_CLARITY && gain > NEGLIGIBLE) {
        if (self->phase == PHASE_SEARCHING) {
            begin(self, PHASE_REFINING, START_FROM_PATH);
            self->rules.adopted_variance =
                (float)(self->unripe ? YOUNG_VARIANCE : ADOPTED_VARIANCE / clarity);
            self->fold = gain;
        }
        self->proven = true;
    }
    self->fitting_s = self->clarity = 0;
}

void adaptation_control_tick(AdaptationControl* self, const TrackerEvidence* evidence,
                             bool learning)
{
    const bool failing =
        evidence->absent > 0.5 || (evidence->scaled > 0.5 && evidence->gain < LEAST_GAIN);
    self->tracked = *evidence;
    if (learning) {
        self->young_s -= evidence->heard_s;
        self->refined_s += evidence->heard_s;
        self->failing_s = is_known(self) && self->young_s <= 0
                              ? fmax(0, self->failing_s + (failing ? 1 : -1) * evidence->heard_s)
                              : 0;
        if (self->failing_s > FAILING_S) {
            begin(self, PHASE_SEARCHING, START_AFTER_CHANGE);
        } else {
            try_foreground(self, evidence);
        }
    }
    self->findings = (Findings){.known = !learning || is_known(self),
                                .young = learning && (self->young_s > 0 || self->unripe),
                                .failing = failing,
                                .path_change = (float)motion_misfit(&self->motion)};
}

static double total(const RealLanes* lanes)
{
    return (double)lanes_sum(lanes);
}

void adaptation_control_hop(AdaptationControl* self, const Comparison* comparison, double seconds)
{
    const bool settled = self->young_s <= 0 && self->phase != PHASE_SEARCHING;
    motion_watch_gain(&self->motion, comparison, settled, seconds);
}

/* A sequential test. It forgets nothing while the evidence is for it, so a click a second will do.
 */
static bool passes(PooledRegression* pooled, const Regression* regression, double least_slope)
{
    pooled_add(pooled, regression, 1);
    if (pooled_slope(pooled) < least_slope) {
        *pooled = (PooledRegression){0};
    }
    return pooled_deviations(pooled) > TRANSFER_DEVIATIONS;
}

/* Aliasing hides from the bands any gain beyond some 35 dB, though not from the taps that they
 * join. So bands that began from the foreground also take the lead once they have had the time to
 * learn it. */
static void look_for_transfer(AdaptationControl* self, const BandEvidence* evidence)
{
    const bool searching = self->phase == PHASE_SEARCHING;
    const bool fits = passes(&self->fit, &evidence->fit, FIT_SLOPE);
    const bool better =
        passes(&self->transfer, &evidence->transfer, searching ? FIT_SLOPE : TRANSFER_SLOPE);
    const bool ready = self->phase == PHASE_REFINING && self->refined_s > CONVERGENCE_S / 2;
    if (self->phase != PHASE_LEADING && fits && (better || ready)) {
        self->young_s = searching ? CONVERGENCE_S / 2 : 0;
        self->converging_s = CONVERGENCE_S;
        self->phase = PHASE_LEADING;
        self->age = 0;
        self->unripe = false;
    }
}

/* The prior is scaled by the level, which is primary power over reference power. With a silent
 * reference that ratio has no bound, so it is capped by the gain of the path that is already known.
 */
static float ceiling_of(const AdaptationControl* self, const BandEvidence* evidence)
{
    const double known =
        self->phase == PHASE_SEARCHING ? (double)INFINITY : total(&evidence->energy);
    const double level = fmin(total(&evidence->cross), known) / (total(&evidence->square) + 1e-36);
    return (float)fmin(HIGHEST_CEILING, CEILING * level);
}

static void set_rules(AdaptationControl* self, const BandEvidence* evidence, double seconds)
{
    const Motion* motion = &self->motion;
    self->converging_s = fmax(self->converging_s - seconds, CONVERGENCE_S * motion_renewal(motion));
    const double searched =
        self->phase == PHASE_SEARCHING ? 1 - self->converging_s / CONVERGENCE_S : 0;
    BandRules* rules = &self->rules;
    rules->reset = (float)(motion->reset + searched * SEARCH_RESET);
    rules->process_noise = (float)(motion->process_noise + motion->reset);
    rules->ceiling = ceiling_of(self, evidence);
    rules->converging = self->converging_s > 0;
    rules->leading = self->phase == PHASE_LEADING;
    rules->correcting = rules->leading && is_known(self);
    const bool calm = !rules->converging && rules->process_noise < CALM_PROCESS_NOISE;
    rules->publishing = rules->leading && !(calm && rules->publishing);
}

static void follow_gain(AdaptationControl* self)
{
    if (is_known(self) && !self->findings.failing && self->young_s <= 0) {
        const TrackerEvidence* tracked = &self->tracked;
        const double error = tracked->scaled * (tracked->gain - 1) +
                             (1 - tracked->scaled) * motion_gain_error(&self->motion);
        const double step = FOLD_STEP / (1 + motion_unrest(&self->motion));
        self->fold *= 1 + step * clamp(error, LEAST_GAIN - 1, 1);
    }
}

/* Whether the path has dwindled to nothing, too slowly ever to fail. */
static bool is_idle(AdaptationControl* self, const BandEvidence* evidence, double seconds)
{
    self->idle_s += total(&evidence->energy) < NEGLIGIBLE * total(&evidence->cross) ? seconds : 0;
    if (pooled_deviations(&self->fit) > TRANSFER_DEVIATIONS) {
        self->idle_s = 0;
        self->fit = self->phase == PHASE_LEADING ? (PooledRegression){0} : self->fit;
    }
    return self->idle_s > CONVERGENCE_S / 2;
}

/* Whether the bands have learned under a wrong prior. A silent primary makes P sure that there is
 * no echo, and a talker over a faint reference makes the level seem far too high. When that level
 * falls, the taps predict more than the primary holds. */
static bool is_misled(AdaptationControl* self, const BandEvidence* evidence)
{
    const double level = total(&evidence->cross) / (total(&evidence->square) + 1e-36);
    self->highest_level = fmax(self->highest_level, level);
    return evidence->learned && MISLEADING_FALL * level <= self->highest_level &&
           total(&evidence->energy) >= total(&evidence->cross);
}

void adaptation_control_cycle(AdaptationControl* self, const BandEvidence* evidence, double seconds,
                              bool playing)
{
    look_for_transfer(self, evidence);
    self->age = min_u32(self->age + 1, SETTLING_CYCLES);
    motion_watch_trend(&self->motion, &evidence->trend, seconds);
    set_rules(self, evidence, seconds);
    follow_gain(self);
    /* No input should overflow a band. If one ever does, it shows in these sums. */
    const bool broken =
        !isfinite(self->fit.sum + self->motion.trend.sum + total(&evidence->energy));
    const bool searching = self->phase == PHASE_SEARCHING;
    const bool misled = (searching || self->young_s > 0) && is_misled(self, evidence);
    if (broken || misled || (!searching && is_idle(self, evidence, playing ? seconds : 0))) {
        adaptation_control_search(self);
    }
}
