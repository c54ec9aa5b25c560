#include "dsp/adapt/mains/lock.h"

#include "dsp/base/span.h"

/* Sums of the benefit at which the hum is taken to have gone, and to have come. */
static const double GONE = 15;
static const double COME = 8;

static const uint32_t PHASING_CYCLES = 5; /* between two tries */
static const double KEPT_S = 10;          /* for which an absent hum is tried */

/* How well the phase and the frequency are known, after a search, a try or a restart. */
static const double FIRST_RADIANS = 0.01;
static const double FIRST_HZ = 0.02;

/* Of a stored weight's power. */
static const double STORED_VARIANCE = 1e-3;

/* The hum's power may be this many times that of the quietest moments, in which noise has happened
 * to cancel some of it. */
static const double OVER_FLOOR = 2;

void lock_init(Lock* self, Arena* arena)
{
    self->cycles = cycles_make(arena);
    self->wavetable = wavetable_make(arena);
}

void lock_release(Lock* self)
{
    *self = (Lock){.cycles = self->cycles,
                   .wavetable = self->wavetable,
                   .supply = supply_within(FIRST_RADIANS, FIRST_HZ)};
}

static bool is_usable(const HumProfile* profile)
{
    double energy = 0;
    for (uint32_t k = 0; k < HUM_HARMONICS; ++k) {
        energy += power_of(complex_of((double)profile->cosine[k], (double)profile->sine[k]));
    }
    return profile->frequency_hz >= HUM_LOWEST_HZ && profile->frequency_hz <= HUM_HIGHEST_HZ &&
           energy > 0 && energy < (double)(MAX_SAMPLE * MAX_SAMPLE);
}

static void adopt(Lock* self, const CycleBank* bank, const HumProfile* profile)
{
    self->cycles.hertz = (double)profile->frequency_hz;
    double energy = 0;
    for (uint32_t k = 0; k < cycle_bank_harmonics(bank, self->cycles.hertz); ++k) {
        self->rls.weights.at[k] = complex_of((double)profile->cosine[k], -(double)profile->sine[k]);
        energy += power_of(self->rls.weights.at[k]);
        self->rls.states[k].variance = STORED_VARIANCE * power_of(self->rls.weights.at[k]);
    }
    self->estimate = self->trusted = self->rls.weights;
    self->known = self->present = energy > 0;
}

void lock_restart(Lock* self, const CycleBank* bank, const HumProfile* profile)
{
    lock_release(self);
    cycles_restart(&self->cycles, HUM_LOWEST_HZ);
    if (profile && is_usable(profile)) {
        adopt(self, bank, profile);
    }
    for (int table = 0; table < 2; ++table) {
        wavetable_load(&self->wavetable, bank, self->present ? &self->estimate : NULL);
    }
}

void lock_acquire(Lock* self, double hertz, const double floor[HUM_HARMONICS])
{
    lock_release(self);
    self->cycles.hertz = hertz;
    cycles_interrupt(&self->cycles);
    self->known = self->learning = true;
    for (uint32_t k = 0; k < HUM_HARMONICS; ++k) {
        self->rls.states[k].variance = OVER_FLOOR * floor[k];
    }
}

static void weigh_benefit(Lock* self, double benefit, double seconds)
{
    self->against = fmax(0, self->against + (self->present ? -benefit : benefit));
    if (self->against == 0 || !self->present) {
        self->trusted = self->rls.weights;
    }
    if (self->against > (self->present ? GONE : COME)) {
        self->rls.weights = self->trusted;
        self->present = !self->present;
        self->learning = false;
        self->against = 0;
        self->phasing = (Phasing){0};
    }
    self->absent_s = self->present ? 0 : self->absent_s + seconds;
}

static void follow(Lock* self, bool adapt, double seconds)
{
    const SupplyChange change = supply_follow(&self->supply, &self->rls, seconds);
    if (adapt) {
        harmonic_rls_learn(&self->rls, seconds);
    }
    harmonics_turn(&self->rls.weights, change.angle, adapt ? change.gain : 1);
    self->cycles.hertz = clamp(self->cycles.hertz + change.hertz, HUM_LOWEST_HZ, HUM_HIGHEST_HZ);
}

static void try_phases(Lock* self, const CycleBank* bank, const Harmonics* heard)
{
    phasing_add(&self->phasing, heard, &self->estimate);
    if (self->phasing.cycles == PHASING_CYCLES) {
        harmonics_turn(&self->rls.weights, phasing_angle(&self->phasing, bank), 1);
        self->supply = supply_within(FIRST_RADIANS, FIRST_HZ);
        self->phasing = (Phasing){0};
    }
}

static void end_cycle(Lock* self, const CycleBank* bank, bool adapt)
{
    const double seconds = 1 / self->cycles.hertz;
    Harmonics heard;
    if (cycles_turn(&self->cycles, bank, &heard) && self->known) {
        weigh_benefit(self, harmonic_rls_compare(&self->rls, &heard), seconds);
        if (self->present || self->learning) {
            follow(self, adapt, seconds);
        } else {
            try_phases(self, bank, &heard);
        }
        self->estimate = harmonic_rls_estimate(&self->rls);
    }
    if (self->absent_s > KEPT_S) {
        lock_release(self);
    }
    wavetable_load(&self->wavetable, bank, self->present ? &self->estimate : NULL);
}

void lock_process(Lock* self, const CycleBank* bank, const float* samples, uint32_t frames,
                  bool adapt, float* hum)
{
    for (uint32_t done = 0; done < frames;) {
        const double phase = self->cycles.phase;
        const uint32_t count = cycles_listen(&self->cycles, bank, samples + done, frames - done);
        wavetable_play(&self->wavetable, phase, self->cycles.hertz / bank->rate, count, hum + done);
        if (cycles_at_end(&self->cycles)) {
            end_cycle(self, bank, adapt);
        }
        done += count;
    }
}
