#include "dsp/adapt/subband/channel.h"

#include <math.h>
#include <string.h>

/* Of the primary's peak power, which lasts so long. A band that holds less has only rounding or a
 * resampler's images in it, which are no witness of the path. */
static const float EMPTY = 1e-6F;
static const double PEAK_S = 1;

void channel_init(Channel* channel, Arena* arena, const GeometryBounds* most, const Common* common)
{
    channel->common = common;
    channel->taps = ARENA_NEW(arena, BandTap, most->weights);
    channel->covariance = ARENA_NEW(arena, ComplexLanes, most->covariances);
    channel->shapes = ARENA_NEW(arena, float, most->weights);
    channel->result = ARENA_NEW(arena, ComplexLanes, most->lines);
}

static Bands bands_of(Channel* channel, uint32_t group)
{
    const Common* common = channel->common;
    const Taper* taper = &common->taper;
    return (Bands){
        .size = taper_size(taper, group),
        .scratch = common->scratch,
        .envelope = common->envelope,
        .shape = channel->shapes + taper->taps[group],
        .input = common->input + group * common->geometry.size,
        .taps = channel->taps + taper->taps[group],
        .covariance = channel->covariance + taper->covariance[group],
        .state = &channel->states[group],
    };
}

static ComplexLanes* result_of(Channel* channel, uint32_t group)
{
    return channel->result + group * channel->common->geometry.size;
}

void channel_listen(Channel* channel, const float* primary)
{
    const Geometry* geometry = &channel->common->geometry;
    channel->distortion = clipping_watch(&channel->clipping, primary, geometry->hop);
    float energy = 0;
    for (uint32_t g = 0; g < geometry->groups; ++g) {
        energy += group_energy(&channel->primary[g]);
    }
    const float kept = (float)(PEAK_S / (PEAK_S + geometry->hop_s)) * channel->peak;
    channel->peak = fmaxf(kept, energy / (float)geometry->hop);
}

void channel_clear(Channel* channel, uint32_t group)
{
    const Bands bands = bands_of(channel, group);
    bands_clear(&bands);
    if (channel->known > 0) {
        channel->common->cycle_kernels->adopt(&bands, &channel->rules, result_of(channel, group),
                                              channel->known);
    }
}

void channel_learn(Channel* channel, uint32_t group, uint32_t hops)
{
    const Bands bands = bands_of(channel, group);
    const BandSamples samples = {
        .primary = &channel->primary[group],
        .estimate = &channel->estimate[group],
        .floor = EMPTY * channel->peak,
        .forgetting = channel->common->forgetting,
        .distortion = channel->distortion,
        .seconds = (float)(hops * channel->common->geometry.hop_s),
    };
    channel->common->band_kernels->learn(&bands, &channel->rules, &samples, &channel->evidence);
}

void channel_conclude(Channel* channel, uint32_t group)
{
    const Bands bands = bands_of(channel, group);
    ComplexLanes* result = result_of(channel, group);
    channel->common->cycle_kernels->conclude(&bands, &channel->rules, result);
    memset(result + bands.size, 0,
           (channel->common->geometry.size - bands.size) * sizeof(ComplexLanes));
}

void channel_scale(Channel* channel, float scale)
{
    const Geometry* geometry = &channel->common->geometry;
    band_taps_scale(channel->taps, channel->common->taper.taps[geometry->groups], scale);
    for (uint32_t i = 0; i < geometry->groups * geometry->size; ++i) {
        group_add(&channel->result[i], scale - 1, &channel->result[i]);
    }
    for (uint32_t g = 0; g < geometry->groups; ++g) {
        group_add(&channel->primary[g], scale - 1, &channel->estimate[g]);
        group_add(&channel->estimate[g], scale - 1, &channel->estimate[g]);
    }
}
