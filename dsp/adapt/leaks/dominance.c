#include "dsp/adapt/leaks/dominance.h"

#include "dsp/base/numbers.h"

/* A band's power lingers about as a room's does, so the hops that show a path's tail count too. */
static const double LINGER_S = 0.05;

/* Of the others' outputs: how much of them an output may hold before any leak is known. What has
 * been removed from it counts in full, and that holds at any gain. */
static const float OTHERS = 0.5F;

/* Of a group's mean power, added to each band's, so that a chance peak of a leak does not count. */
static const float NEIGHBOURS = 0.3F;

/* Of the usual power: less is a pause, which holds only noise. */
static const float PAUSE = 0.003F;

/* The usual power spans a few sentences. It also follows at this share of that pace in a pause,
 * which may be a microphone that has been turned down. */
static const double USUAL_S = 3;
static const float PAUSED_PACE = 0.02F;

void dominance_listen(Dominance* restrict self, const Geometry* geometry, const ComplexLanes* input,
                      const ComplexLanes* output, BandValues* restrict everyone)
{
    const float keep = (float)retention(geometry->hop_s, LINGER_S);
    RealLanes newest = {0};
    for (uint32_t g = 0; g < geometry->groups; ++g, output += geometry->size) {
        ComplexLanes removed = input[g];
        group_add(&removed, -1, output);
        powers_add(&self->input.groups[g], keep, &input[g]);
        powers_add(&self->output.groups[g], keep, output);
        powers_add(&newest, 1, output);
        powers_add(&self->removed.groups[g], keep, &removed);
        for (int lane = 0; lane < LANES; ++lane) {
            everyone->groups[g].at[lane] += self->output.groups[g].at[lane];
        }
    }
    self->newest_sum = lanes_sum(&newest);
    self->input_sum = band_values_sum(&self->input, geometry);
    self->output_sum = band_values_sum(&self->output, geometry);
}

static float share_of(float own, float foreign)
{
    const float ratio = (foreign + 1e-18F) / (own + 1e-24F);
    return 1 / (1 + ratio * ratio);
}

static RealLanes shares_of(const Dominance* self, uint32_t g, const RealLanes* everyone)
{
    const RealLanes* own = &self->output.groups[g];
    RealLanes foreign;
    for (int lane = 0; lane < LANES; ++lane) {
        foreign.at[lane] =
            OTHERS * (everyone->at[lane] - own->at[lane]) + self->removed.groups[g].at[lane];
    }
    const float own_nearby = NEIGHBOURS / LANES * lanes_sum(own);
    const float foreign_nearby = NEIGHBOURS / LANES * lanes_sum(&foreign);
    const float sounding = share_of(self->output_sum, PAUSE * self->usual_sum);
    RealLanes shares;
    for (int lane = 0; lane < LANES; ++lane) {
        shares.at[lane] =
            sounding * share_of(own->at[lane] + own_nearby, foreign.at[lane] + foreign_nearby);
    }
    return shares;
}

static void follow_usual(Dominance* self, const Geometry* geometry)
{
    const float step = (float)(geometry->hop_s / USUAL_S) * (self->mean_share + PAUSED_PACE);
    for (uint32_t g = 0; g < geometry->groups; ++g) {
        float* usual = self->usual.groups[g].at;
        for (int lane = 0; lane < LANES; ++lane) {
            usual[lane] += step * (self->output.groups[g].at[lane] - usual[lane]);
        }
    }
    self->usual_sum += step * (self->output_sum - self->usual_sum);
}

void dominance_weigh(Dominance* self, const Geometry* geometry, const BandValues* everyone)
{
    for (uint32_t g = 0; g < geometry->groups; ++g) {
        self->share.groups[g] = shares_of(self, g, &everyone->groups[g]);
    }
    self->mean_share = band_values_sum(&self->share, geometry) / (float)(geometry->groups * LANES);
    follow_usual(self, geometry);
}
