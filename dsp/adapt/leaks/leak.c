#include "dsp/adapt/leaks/leak.h"

/* A group, or a whole hop, with a smaller mean weight is not worth the work. */
static const float LEAST_WEIGHT = 0.05F;
static const float LEAST_SHARE = 0.01F;

/* A movement turns the phase in proportion to the frequency, while a change of gain is the same at
 * all. So the process noise grows as this power of the frequency, from its nominal value here. */
static const float TILT = 1.5F;
static const float PIVOT_HZ = 1000;

static const float FORGETTING = 0.1F;     /* per second of leak that is heard */
static const double LONGEST_WAIT_S = 0.1; /* a pause adds no more process noise than this time */
static const uint32_t SHORTEST_CYCLE = 4; /* hops: a voice stays predictable for less */
static const double LEVEL_S = 1;          /* slow enough to read */

void leak_init(Leak* self, Arena* arena, const Microphone* source, const Microphone* target,
               const LeakFilter* filter)
{
    self->source = source;
    self->target = target;
    self->filter = *filter;
    leak_bands_init(&self->bands, arena, source->workshop, source->line);
}

static void begin_cycle(Leak* self)
{
    self->evidence = (BandEvidence){0};
    self->hops = self->news = 0;
}

void leak_restart(Leak* self, const float* taps, uint32_t length)
{
    self->control = leak_control_at_start(leak_filter_restart(&self->filter, taps, length));
    self->balance = (Balance){0};
    self->sent = self->received = 0;
    self->started = false;
    begin_cycle(self);
}

void leak_forget(Leak* self)
{
    self->control = leak_control_at_start(false);
    self->control.lost = true;
}

/* The bands' own error is small whenever they fit, even by a path that cannot be subtracted. So
 * their noise is at least that of E, whose newest hops also warn of an onset. */
static RealLanes least_noise(const RealLanes* noise, const RealLanes* weights)
{
    RealLanes least;
    for (int lane = 0; lane < LANES; ++lane) {
        least.at[lane] = noise->at[lane] / (weights->at[lane] + 1e-6F);
    }
    return least;
}

static void learn(Leak* self, const Spectra* error, const RealLanes* weights, uint32_t g)
{
    const Workshop* workshop = self->source->workshop;
    const float weight = lanes_sum(weights) / LANES;
    if (weight < LEAST_WEIGHT) {
        return;
    }
    const double waited_s = self->source->selection.waited[g] * workshop->geometry.hop_s;
    ComplexLanes primary = error->at[EARLY_TAPS][g];
    const BandSamples samples = {.primary = &primary,
                                 .estimate = &self->filter.spectra.at[EARLY_TAPS][g],
                                 .noise = least_noise(&self->target->noise.groups[g], weights),
                                 .floor = microphone_floor(self->target),
                                 .forgetting = FORGETTING,
                                 .distortion = self->target->distortion,
                                 .seconds = weight * (float)fmin(waited_s, LONGEST_WAIT_S)};
    group_add(&primary, (float)self->control.gain, samples.estimate);
    BandRules rules = self->control.rules;
    rules.process_noise *= powf(workshop->hertz[g] / PIVOT_HZ, TILT);
    workshop->band_kernels->learn(&self->bands.groups[g], &rules, &samples, &self->evidence);
    ++self->news;
}

static void follow_level(Leak* self)
{
    const Geometry* geometry = &self->source->workshop->geometry;
    const float share = self->source->dominance.mean_share;
    const float keep = 1 - share * (float)(geometry->hop_s / LEVEL_S);
    const float gain = (float)self->control.gain;
    const float received = gain * gain * spectrum_energy(self->filter.spectra.at[0], geometry);
    self->sent = keep * self->sent + share * self->source->dominance.newest_sum;
    self->received = keep * self->received + share * received;
}

void leak_hop(Leak* self, const Spectra* error, bool learning)
{
    const Geometry* geometry = &self->source->workshop->geometry;
    const LeakEnd target = microphone_end(self->target);
    const LeakEnd source = microphone_end(self->source);
    ++self->hops;
    if (self->target->unheard > 0 || self->control.lost) {
        return;
    }
    if (self->source->unheard == 0) {
        balance_follow(&self->balance, geometry, microphone_side(self->target),
                       microphone_side(self->source));
    }
    if (source.dominance->mean_share < LEAST_SHARE || balance_is_twin(&self->balance)) {
        return;
    }
    BandValues weights;
    leak_mask(geometry, target, source, balance_limit(&self->balance), &weights);
    const PartialUpdate* selection = &self->source->selection;
    for (uint32_t i = 0; learning && self->started && i < selection->learners; ++i) {
        learn(self, error, &weights.groups[selection->chosen[i]], selection->chosen[i]);
    }
    if (learning || self->control.proven) {
        leak_control_hop(&self->control, &(LeakView){self->target, error->at[0],
                                                     self->filter.spectra.at[0], &weights});
    }
    follow_level(self);
}

float leak_gain(const Leak* self)
{
    return balance_is_twin(&self->balance) ? 0 : (float)self->control.gain;
}

uint32_t leak_urgency(const Leak* self)
{
    if (self->control.lost) {
        return self->filter.gain.to == 0 ? UINT32_MAX : 0;
    }
    if (!self->filter.awake || !convolver_ready(self->filter.convolver)) {
        return 0;
    }
    if (!self->started) {
        return UINT32_MAX;
    }
    const uint32_t groups = self->source->workshop->geometry.groups;
    return self->hops >= SHORTEST_CYCLE && self->news >= groups ? self->news : 0;
}

static void end_cycle(Leak* self)
{
    const Workshop* workshop = self->source->workshop;
    const uint32_t order = workshop->geometry.order;
    const float gain = (float)leak_control_take_gain(&self->control);
    if (gain != 1) {
        leak_filter_scale(&self->filter, gain);
        leak_bands_scale(&self->bands, gain);
    }
    leak_bands_conclude(&self->bands, &self->control.rules);
    leak_control_cycle(&self->control, &self->evidence, workshop, &self->balance);
    if (!self->control.lost) {
        precursor_take_path(&self->filter.precursor, workshop);
        wiener_hopf_solve(&workshop->causal, self->source->factor, workshop->path, order);
        precursor_publish(&self->filter.precursor, workshop);
        leak_filter_publish(&self->filter, workshop->path, order);
    }
}

void leak_tend(Leak* self)
{
    const Convolver* convolver = self->filter.convolver;
    if (self->control.lost) {
        self->control.lost = self->started = false;
        self->sent = self->received = 0;
        leak_filter_publish(&self->filter, NULL, 0);
        precursor_stop(&self->filter.precursor);
    } else if (!self->started) {
        leak_bands_start(&self->bands, &self->control.rules, convolver_taps(convolver, 0, 0),
                         self->control.proven ? convolver_length(convolver) : 0);
        self->started = true;
    } else {
        end_cycle(self);
    }
    begin_cycle(self);
}

double leak_level(const Leak* self)
{
    return self->control.proven ? (double)self->received / ((double)self->sent + 1e-30) : 0;
}
