#include "dsp/adapt/leaks/leak_filter.h"

#include <string.h>

static const double FADE_S = 0.005; /* for the gain to go from 0 to 1 */

/* 60 dB. No microphones differ so much, and the powers of a far larger estimate would overflow. */
static const float LARGEST_TAP = 1e3F;

LeakFilter leak_filter_make(Arena* arena, const Workshop* workshop, const History* source,
                            uint32_t column, uint32_t phase)
{
    const Layout layout = {.rate = workshop->rate, .primaries = 1, .references = 1};
    return (LeakFilter){
        .workshop = workshop,
        .source = source,
        .column = column,
        .phase = phase,
        .convolver = convolver_new(arena, &layout, workshop->capacity, workshop->isa),
        .precursor = precursor_make(arena, workshop, NULL),
        .estimate = history_make(arena, (ANALYSIS_HOPS + 1) * workshop->geometry.hop),
    };
}

LeakFilter leak_filter_make_beside(Arena* arena, const LeakFilter* first, uint32_t column)
{
    LeakFilter self = *first;
    self.column = column;
    self.convolver = convolver_new_beside(arena, first->convolver, first->workshop->isa);
    self.precursor = precursor_make(arena, first->workshop, &first->precursor);
    self.estimate = history_make(arena, first->estimate.capacity);
    return self;
}

static bool is_usable(const float* taps, uint32_t length)
{
    const float peak = taps_peak(taps, 0, (int32_t)length);
    return peak > 0 && peak <= LARGEST_TAP;
}

/* A tick of silence has the convolver load the taps now, and not in the first block. */
bool leak_filter_restart(LeakFilter* self, const float* taps, uint32_t length)
{
    const bool known = is_usable(taps, length);
    convolver_restart(self->convolver);
    precursor_restart(&self->precursor);
    leak_filter_publish(self, taps, known ? length : 0);
    leak_filter_wake(self);
    self->gain = ramp_at_rest(known);
    float unused[2][TICK];
    convolver_foresee(self->convolver, history_end(self->source), self->phase, unused[0],
                      unused[1]);
    return known;
}

void leak_filter_publish(LeakFilter* self, const float* taps, uint32_t length)
{
    float* draft = convolver_draft(self->convolver, 0, 0);
    if (length > 0) {
        memmove(draft, taps, length * sizeof(float));
    }
    memset(draft + length, 0, (self->workshop->capacity - length) * sizeof(float));
    convolver_publish(self->convolver, length);
}

void leak_filter_scale(LeakFilter* self, float scale)
{
    convolver_scale(self->convolver, 0, scale, 0);
    convolver_scale(self->precursor.convolver, 0, scale, 0);
    history_add(&self->estimate, scale - 1, &self->estimate, self->estimate.capacity);
    for (uint32_t age = 0; age < AGES; ++age) {
        for (uint32_t g = 0; g < self->workshop->geometry.groups; ++g) {
            group_add(&self->spectra.at[age][g], scale - 1, &self->spectra.at[age][g]);
        }
    }
    self->gain = ramp_at_rest(self->gain.to / scale);
}

void leak_filter_sleep(LeakFilter* self, Fan* fan)
{
    for (uint32_t n = 0; n < TICK; ++n) {
        fan->estimate[n][self->column] = fan->head[n][self->column] = 0;
    }
    self->gain = ramp_at_rest(0);
    precursor_stop(&self->precursor);
    self->awake = false;
}

void leak_filter_wake(LeakFilter* self)
{
    convolver_realign(self->convolver);
    history_clear(&self->estimate);
    memset(&self->spectra, 0, sizeof self->spectra);
    self->awake = true;
}

void leak_filter_begin_tick(LeakFilter* self, uint64_t time, float gain, Fan* fan)
{
    float estimate[TICK];
    float head[TICK];
    convolver_foresee(self->convolver, history_end(self->source), time + TICK + self->phase,
                      estimate, head);
    const size_t column = self->column;
    for (size_t n = 0; n < TICK; ++n) {
        fan->estimate[n][column] = estimate[n];
        fan->head[n][column] = head[n];
    }
    ramp_toward(&self->gain, gain, FADE_S * self->workshop->rate / fmax(1, (double)self->gain.to));
    fan->gain[column] = self->gain.from;
    fan->slope[column] = (self->gain.to - self->gain.from) / TICK;
}

void leak_filter_end_tick(LeakFilter* self, const Fan* fan, float gain, float sum[TICK])
{
    float estimate[TICK];
    const size_t column = self->column;
    for (size_t n = 0; n < TICK; ++n) {
        estimate[n] = fan->estimate[n][column];
    }
    for (size_t n = 0; n < TICK; ++n) {
        sum[n] += gain * estimate[n];
    }
    history_write(&self->estimate, estimate, TICK);
}

void leak_filter_analyse(LeakFilter* self, uint32_t elapsed, float gain, Spectra* error)
{
    workshop_analyse(self->workshop, history_end(&self->estimate) - elapsed, &self->spectra);
    for (uint32_t g = 0; g < self->workshop->geometry.groups; ++g) {
        group_add(&error->at[0][g], -gain, &self->spectra.at[0][g]);
        group_add(&error->at[EARLY_TAPS][g], -gain, &self->spectra.at[EARLY_TAPS][g]);
    }
}
