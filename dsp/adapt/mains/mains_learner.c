#include "dsp/adapt/mains/mains_learner.h"

static const double NOMINAL_HZ[GRIDS] = {50, 60};
static const Mains GRID_MAINS[GRIDS] = {MAINS_50_HZ, MAINS_60_HZ};

/* The profile is renewed so often, until the hum has been present for so long. The waveform is well
 * known by then, and a later one would be less like that at the start. */
static const double PROFILE_EVERY_S = 0.5;
static const double PROFILE_UNTIL_S = 8;

void mains_learner_init(MainsLearner* self, Arena* arena, double rate)
{
    self->bank = cycle_bank_make(arena, rate, isa_select());
    lock_init(&self->lock, arena);
    for (int g = 0; g < GRIDS; ++g) {
        self->grids[g].cycles = cycles_make(arena);
    }
}

static void begin_profile(MainsLearner* self, const HumProfile* profile)
{
    self->profile = profile ? *profile : (HumProfile){0};
    self->present_s = 0;
    self->searching = false;
    ++self->serial;
}

void mains_learner_restart(MainsLearner* self, const HumProfile* profile)
{
    lock_restart(&self->lock, &self->bank, profile);
    begin_profile(self, self->lock.known ? profile : NULL);
    for (int g = 0; g < GRIDS; ++g) {
        cycles_restart(&self->grids[g].cycles, NOMINAL_HZ[g]);
        self->grids[g].opened = 0;
    }
}

void mains_learner_forget(MainsLearner* self)
{
    lock_release(&self->lock);
    begin_profile(self, NULL);
}

void mains_learner_process(MainsLearner* self, const float* samples, uint32_t frames,
                           const HumSettings* settings, float* hum)
{
    lock_process(&self->lock, &self->bank, samples, frames, settings->adapt, hum);
}

static int grid_of(const Lock* lock)
{
    return lock->cycles.hertz > (NOMINAL_HZ[0] + NOMINAL_HZ[1]) / 2;
}

static bool is_allowed(const HumSettings* settings, int grid)
{
    return settings->mains == MAINS_AUTOMATIC || settings->mains == GRID_MAINS[grid];
}

/* The supply's phase at the restart is where the learned waveform fits the opening cycles. */
static void renew_profile(MainsLearner* self, bool first)
{
    const Grid* grid = &self->grids[grid_of(&self->lock)];
    HumProfile* profile = &self->profile;
    profile->frequency_hz = first ? (float)self->lock.cycles.hertz : profile->frequency_hz;
    const double slip = 2 * M_PI * ((double)profile->frequency_hz / grid->cycles.hertz - 1);
    Harmonics hum = self->lock.estimate;
    Phasing phasing = {0};
    for (uint32_t cycle = 0; cycle < grid->opened; ++cycle) {
        Harmonics heard = grid->opening[cycle];
        harmonics_turn(&heard, -slip * (cycle + WINDOW_CYCLES / 2.0), 1);
        phasing_add(&phasing, &heard, &hum);
    }
    harmonics_turn(&hum, phasing_angle(&phasing, &self->bank), 1);
    for (uint32_t k = 0; k < HUM_HARMONICS; ++k) {
        profile->cosine[k] = (float)creal(hum.at[k]);
        profile->sine[k] = (float)-cimag(hum.at[k]);
    }
    ++self->serial;
}

static void follow_profile(MainsLearner* self)
{
    const double before = floor(self->present_s / PROFILE_EVERY_S);
    self->present_s += TICK / self->bank.rate;
    if (self->present_s < PROFILE_UNTIL_S && floor(self->present_s / PROFILE_EVERY_S) > before) {
        renew_profile(self, before < 2);
    }
}

static void end_cycle(MainsLearner* self, Grid* grid, bool searching)
{
    Harmonics heard;
    if (!cycles_turn(&grid->cycles, &self->bank, &heard)) {
        return;
    }
    if (grid->opened < OPENING_CYCLES) {
        grid->opening[grid->opened++] = heard;
    }
    if (searching && search_listen(&grid->search, &heard)) {
        lock_acquire(&self->lock, grid->search.hertz, grid->search.floor);
        self->searching = false;
    }
}

static void listen_to(MainsLearner* self, Grid* grid, const float tick[TICK], bool searching)
{
    if (!searching && grid->opened == OPENING_CYCLES) {
        cycles_interrupt(&grid->cycles);
        return;
    }
    for (uint32_t done = 0; done < TICK;) {
        done += cycles_listen(&grid->cycles, &self->bank, tick + done, TICK - done);
        if (cycles_at_end(&grid->cycles)) {
            end_cycle(self, grid, searching);
        }
    }
}

void mains_learner_end_tick(MainsLearner* self, const float tick[TICK], const HumSettings* settings)
{
    if (self->lock.known && !is_allowed(settings, grid_of(&self->lock))) {
        mains_learner_forget(self);
    }
    const bool searching = settings->adapt && !self->lock.present;
    for (int g = 0; searching && !self->searching && g < GRIDS; ++g) {
        search_restart(&self->grids[g].search, NOMINAL_HZ[g]);
    }
    self->searching = searching;
    for (int g = 0; g < GRIDS; ++g) {
        listen_to(self, &self->grids[g], tick, self->searching && is_allowed(settings, g));
    }
    if (self->lock.present && settings->adapt) {
        follow_profile(self);
    }
}

static float level_of(double power)
{
    return fmaxf(10 * log10f((float)power / 2 + 1e-30F), HUM_SILENT_DB);
}

void mains_learner_report(const MainsLearner* self, HumReport* report)
{
    const Lock* lock = &self->lock;
    double total = 0;
    for (uint32_t k = 0; k < HUM_HARMONICS; ++k) {
        const double power = lock->present ? power_of(lock->estimate.at[k]) : 0;
        report->harmonic_db[k] = level_of(power);
        total += power;
    }
    report->level_db = (double)level_of(total);
    report->frequency_hz = lock->present ? lock->cycles.hertz : 0;
}
