/* With A the response of the analysis window and f in band spacings, the synthesis window has
 *
 *   S(f) = A(f)^2 / sum over k of A(f - k)^3
 *
 * so the products A S of all bands sum to one, and S is small where a band holds aliases. */
#include "dsp/offline/hindsight/subbands.h"

#include "dsp/base/numbers.h"

#include <string.h>

/* Bands 23 Hz apart part a voice's harmonics from the echo between them. */
static const double HOP_S = 1024.0 / 48000;

enum {

    POINTS = 32, /* of a response in one band spacing */
};

Subbands subbands_make(Arena* arena, uint32_t groups, uint32_t frames, uint32_t channels)
{
    return (Subbands){ARENA_NEW(arena, ComplexLanes, (size_t)groups * frames * channels), groups,
                      frames, channels};
}

typedef struct {
    const Subbands *to, *a, *b;
    float factor;
    Range frames;
} Sum;

static void sum_group(void* context, uint32_t group, uint32_t thread)
{
    (void)thread;
    const Sum sum = *(const Sum*)context;
    const ComplexLanes* a = subbands_at(sum.a, group, 0);
    const ComplexLanes* b = subbands_at(sum.b, group, 0);
    ComplexLanes* to = subbands_at(sum.to, group, 0);
    for (int64_t t = sum.frames.first; t < sum.frames.end; ++t) {
        ComplexLanes cell = a[t];
        group_add(&cell, sum.factor, &b[t]);
        to[t] = cell;
    }
}

void subbands_add(Work* work, const Subbands* to, const Subbands* a, float factor,
                  const Subbands* b, Range frames)
{
    work_share(work, sum_group, &(Sum){to, a, b, factor, frames}, to->groups);
}

static double response(const float* window, uint32_t hop, double spacings)
{
    double sum = 0;
    for (uint32_t n = 0; n < ANALYSIS_HOPS * hop; ++n) {
        sum += (double)window[n] * cos(M_PI * spacings * ((double)n / hop - ANALYSIS_REACH));
    }
    return sum;
}

static void design_synthesis(const float* analysis, uint32_t hop, float* window)
{
    double a[2 * POINTS + 1];
    for (uint32_t i = 0; i <= 2 * POINTS; ++i) {
        a[i] = response(analysis, hop, (double)i / POINTS);
    }
    for (uint32_t i = 0; i < 2 * POINTS; ++i) {
        const uint32_t near = i % POINTS;
        const double total = pow(a[near], 3) + pow(a[POINTS - near], 3) + pow(a[POINTS + near], 3) +
                             pow(a[2 * POINTS - near], 3);
        const double size = (i ? 1 : 0.5) * a[i] * a[i] / total / POINTS;
        for (uint32_t n = 0; n < 2 * SYNTHESIS_REACH * hop; ++n) {
            window[n] +=
                (float)(size * cos(M_PI * i / POINTS * ((double)n / hop - SYNTHESIS_REACH)));
        }
    }
}

Transforms transforms_make(Arena* arena, const Work* work, double rate)
{
    const uint32_t hop = min_u32(nearest_power_of_two(HOP_S * rate), LONGEST_HOP);
    Transforms self = {.geometry = {.hop = hop, .groups = GROUPS_OF(2 * hop)}, .hop_s = hop / rate};
    const Bank bank = bank_make(arena, hop, work->isa);
    for (uint32_t t = 0; t < work->threads; ++t) {
        self.banks[t] = bank;
        self.banks[t].spectrum = spectrum_make(arena, 2 * hop, work->isa);
        self.bins[t] = ARENA_NEW(arena, ComplexLanes, self.geometry.groups);
    }
    float* window = ARENA_NEW(arena, float, 2 * SYNTHESIS_REACH * hop);
    if (!arena->failed) {
        design_synthesis(bank_window(&bank, hop), hop, window);
    }
    self.synthesis = window;
    return self;
}

uint32_t transforms_groups(const Transforms* self, double hertz)
{
    return min_u32(self->geometry.groups, (uint32_t)(2 * hertz * self->hop_s + 0.5) / LANES + 1);
}

void transforms_analyse(const Transforms* self, uint32_t thread, const float* samples,
                        const Subbands* to, Range frames, uint32_t channel)
{
    const float* end = samples + ANALYSIS_HOPS * self->geometry.hop;
    for (int64_t t = frames.first; t < frames.end; ++t, end += self->geometry.hop) {
        bank_analyse(&self->banks[thread], &self->geometry, end, self->bins[thread], 1);
        for (uint32_t g = 0; g < to->groups; ++g) {
            subbands_at(to, g, t)[channel] = self->bins[thread][g];
        }
    }
}

static void gather(const Subbands* from, int64_t frame, float gain, ComplexLanes* bins)
{
    for (uint32_t g = 0; g < from->groups; ++g) {
        const ComplexLanes* group = subbands_at(from, g, frame);
        for (int lane = 0; lane < LANES; ++lane) {
            bins[g].re[lane] = gain * group->re[lane];
            bins[g].im[lane] = gain * group->im[lane];
        }
    }
}

void transforms_synthesise(const Transforms* self, uint32_t thread, const Subbands* from,
                           const float* gains, Range frames, Range hops, float* samples)
{
    const Spectrum* spectrum = &self->banks[thread].spectrum;
    const uint32_t hop = self->geometry.hop;
    const Range heard = overlap(frames, widened(hops, SYNTHESIS_REACH));
    memset(samples, 0, (size_t)length_of(hops) * hop * sizeof(float));
    memset(self->bins[thread], 0, self->geometry.groups * sizeof(ComplexLanes));
    for (int64_t t = heard.first; t < heard.end; ++t) {
        gather(from, t, gains ? gains[t] : 1, self->bins[thread]);
        spectrum_inverse(spectrum, 2 * hop, self->bins[thread], 1);
        const Range reached = overlap(hops, widened((Range){t, t}, SYNTHESIS_REACH));
        for (int64_t h = reached.first; h < reached.end; ++h) {
            spectrum->kernels->add_products(spectrum->samples + ((h - t) & 1) * hop,
                                            self->synthesis + (h - t + SYNTHESIS_REACH) * hop,
                                            samples + (h - hops.first) * hop, hop);
        }
    }
}
