#include "dsp/adapt/subband/channel.h"

#include <string.h>

void channel_init(Channel* channel, Arena* arena, const GeometryBounds* most, const Common* common)
{
    channel->common = common;
    channel->taps = ARENA_NEW(arena, BandTap, most->weights);
    channel->covariance = ARENA_NEW(arena, ComplexLanes, most->covariances);
    channel->shapes = ARENA_NEW(arena, float, most->weights);
    channel->result = ARENA_NEW(arena, ComplexLanes, most->weights);
}

static Bands bands_of(Channel* channel, uint32_t group)
{
    const Common* common = channel->common;
    const uint32_t size = common->geometry.size;
    return (Bands){
        .size = size,
        .scratch = common->scratch,
        .envelope = common->envelope,
        .shape = channel->shapes + group * size,
        .input = common->input + group * size,
        .taps = channel->taps + group * size,
        .covariance = channel->covariance + group * triangle(size),
        .state = &channel->states[group],
    };
}

void channel_clear(Channel* channel, uint32_t group, uint32_t known)
{
    const Bands bands = bands_of(channel, group);
    memset(bands.covariance, 0, triangle(bands.size) * sizeof(ComplexLanes));
    memset(bands.taps, 0, bands.size * sizeof(BandTap));
    memcpy(bands.shape, bands.envelope, bands.size * sizeof(float));
    *bands.state = (BandState){0};
    if (known > 0) {
        channel->common->cycle_kernels->adopt(&bands, &channel->control.rules,
                                              channel->result + group * bands.size, known);
    }
}

void channel_learn(Channel* channel, uint32_t group, uint32_t hops)
{
    const Bands bands = bands_of(channel, group);
    const BandSamples samples = {
        .primary = &channel->primary[group],
        .estimate = &channel->estimate[group],
        .distortion = channel->distortion,
        .seconds = (float)(hops * channel->common->geometry.hop_s),
    };
    channel->common->band_kernels->learn(&bands, &channel->control.rules, &samples,
                                         &channel->control.evidence);
}

void channel_conclude(Channel* channel, uint32_t group)
{
    const Bands bands = bands_of(channel, group);
    channel->common->cycle_kernels->conclude(&bands, &channel->control.rules,
                                             channel->result + group * bands.size);
}
