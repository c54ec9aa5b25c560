#include "dsp/adapt/leaks/microphone.h"

#include "dsp/fir/convolver.h"

#include <string.h>

static const float SILENCE = TICK * 1e-12F; /* -120 dBFS */

/* Of the estimate's energy in a tick. A microphone's own sound never cancels a leak so deeply, and
 * so it has been muted. If that lasts longer than a cough, it is taken for a change of gain. */
static const float FAINT = 1e-3F;
static const double LONGEST_FAINT_S = 5;
static const double FORGIVEN = 0.1; /* of the time in which it is not faint */

/* Of the peak power, which lasts so long. A band that holds less has only rounding in it. */
static const float EMPTY = 1e-6F;
static const double PEAK_S = 1;

static const float NOISE_STEP = 0.5F; /* per hop: large, to catch a first syllable */

/* Of the usual spectrum's peak, added to all of it. A causal path buys accuracy in the loud bands
 * with gain in the quiet ones, and this bounds that gain. */
static const float SPECTRUM_FLOOR = 1e-3F;

/* Frames of the output that the bands or a convolver may hold. */
static uint32_t memory_of(const Workshop* workshop)
{
    return (workshop->geometry.size + ANALYSIS_HOPS) * workshop->geometry.hop + 4 * PARTITION;
}

void microphone_init(Microphone* self, Arena* arena, const Workshop* workshop)
{
    const Geometry* geometry = &workshop->geometry;
    self->workshop = workshop;
    self->input = history_make(arena, ANALYSIS_HOPS * geometry->hop + TICK);
    self->output = history_make(arena, memory_of(workshop));
    self->line = ARENA_NEW(arena, ComplexLanes, geometry->groups * geometry->size);
    self->factor = wiener_hopf_new_factor(&workshop->causal, arena);
}

void microphone_restart(Microphone* self)
{
    const Geometry* geometry = &self->workshop->geometry;
    *self = (Microphone){.workshop = self->workshop,
                         .input = self->input,
                         .output = self->output,
                         .line = self->line,
                         .factor = self->factor};
    history_clear(&self->input);
    history_clear(&self->output);
    memset(self->line, 0, geometry->groups * geometry->size * sizeof(ComplexLanes));
    microphone_factor(self);
    partial_update_start(&self->selection);
}

void microphone_record(Microphone* self, const float input[TICK], const float output[TICK],
                       const float estimate[TICK])
{
    const Workshop* workshop = self->workshop;
    history_write(&self->input, input, TICK);
    history_write(&self->output, output, TICK);

    const float energy = tick_product(input, input);
    const bool faint = energy >= SILENCE && energy < FAINT * tick_product(estimate, estimate);
    self->faint_s = clamp(self->faint_s + (faint ? 1 : -FORGIVEN) * TICK / workshop->rate, 0,
                          2 * LONGEST_FAINT_S);
    self->muted = energy < SILENCE || (faint && self->faint_s < LONGEST_FAINT_S);
    self->silent = energy < SILENCE ? min_u32(self->silent + TICK, memory_of(workshop)) : 0;
    self->unheard = self->muted ? (AGES + ANALYSIS_HOPS) * workshop->geometry.hop
                                : self->unheard - min_u32(self->unheard, TICK);
}

bool microphone_is_idle(const Microphone* self)
{
    return self->silent == memory_of(self->workshop);
}

void microphone_analyse(Microphone* self, BandValues* everyone)
{
    const Geometry* geometry = &self->workshop->geometry;
    memmove(self->line + 1, self->line,
            (geometry->groups * geometry->size - 1) * sizeof(ComplexLanes));
    bank_analyse(&self->workshop->bank, geometry, history_end(&self->output), self->line,
                 geometry->size);
    workshop_analyse(self->workshop, history_end(&self->input), &self->heard);
    self->distortion = clipping_watch(&self->clipping, history_end(&self->input), geometry->hop);
    self->energy = spectrum_energy(self->heard.at[0], geometry);
    self->peak = fmaxf((float)(PEAK_S / (PEAK_S + geometry->hop_s)) * self->peak,
                       self->energy / (float)geometry->hop);
    steadiness_follow(&self->steadiness, geometry, &self->heard);
    dominance_listen(&self->dominance, geometry, self->heard.at[0], self->line, everyone);
}

void microphone_follow_noise(Microphone* restrict self, const ComplexLanes* restrict error)
{
    for (uint32_t g = 0; g < self->workshop->geometry.groups; ++g) {
        float* noise = self->noise.groups[g].at;
        for (int lane = 0; lane < LANES; ++lane) {
            noise[lane] += NOISE_STEP * (bin_power(&error[g], lane) - noise[lane]);
        }
    }
}

void microphone_factor(Microphone* self)
{
    const Geometry* geometry = &self->workshop->geometry;
    float* powers = self->workshop->path;
    float peak = 1e-25F;
    for (uint32_t k = 0; k <= geometry->hop; ++k) {
        const uint32_t g = k / LANES;
        powers[k] = g < geometry->groups ? self->dominance.usual.groups[g].at[k % LANES] : 0;
        peak = powers[k] > peak ? powers[k] : peak;
    }
    for (uint32_t k = 0; k <= geometry->hop; ++k) {
        powers[k] = powers[k] / peak + SPECTRUM_FLOOR;
    }
    wiener_hopf_factor(&self->workshop->causal, powers, geometry->hop, self->factor);
}

float microphone_floor(const Microphone* self)
{
    return EMPTY * self->peak + 1e-18F;
}
