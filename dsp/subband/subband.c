/* The schedule. Each hop's work is spread evenly over its ticks, in a fixed order:
 *
 *   first tick   analyse the signals
 *   every tick   update a share of the bands; in a cycle's last hop, also take their taps
 *   every tick   in the hop after that, join a share of those taps into the path
 *
 * After a start, one hop fills the bands' delay lines from the reference's history instead. */
#include "dsp/subband/subband.h"

#include "dsp/numbers.h"
#include "dsp/subband/bank.h"
#include "dsp/subband/judge.h"

#include <string.h>

enum {
    MAX_GROUPS = GROUPS_OF(2 * MAX_HOP)
};

enum {
    WEIGHTS,
    DOWNDATE,
    LATEST,
    HELD,
    TREND,
    CORRECTION,
    RESULT,
    COLUMN,
    VARIANCES,
    VECTORS
};

/* All that belongs to one primary. */
typedef struct {
    ComplexLanes* vectors[VECTORS]; /* [groups][size]     */
    ComplexLanes* covariance;       /* [groups][triangle] */
    BandState states[MAX_GROUPS];
    ComplexLanes primary[MAX_GROUPS], estimate[MAX_GROUPS];
    Judge judge;
    float shapes[MAX_GROUPS][MAX_BAND_TAPS * MAX_CHANNELS];
    bool muted;
} Channel;

struct Subband {
    Channel channels[MAX_CHANNELS];
    Layout layout;
    const BandKernels* kernels;
    Convolver* convolver;
    Bank bank;
    Geometry geometry;
    ComplexLanes* input; /* x, [groups][size] */
    float envelope[MAX_BAND_TAPS * MAX_CHANNELS];
    uint32_t tick;  /* within the hop                               */
    uint32_t hop;   /* within the cycle                             */
    bool filling;   /* this hop fills the delay lines               */
    bool fresh;     /* and takes the weights from the convolver     */
    bool concluded; /* the last hop left taps to join               */
    bool joining;
};

Subband* subband_new(Arena* arena, const Layout* layout, Isa isa, Convolver* convolver)
{
    Subband* subband = ARENA_NEW(arena, Subband, 1);
    if (!subband) {
        return NULL;
    }
    subband->layout = *layout;
    subband->kernels = band_kernels(isa);
    subband->convolver = convolver;
    subband->bank = bank_make(arena, isa);
    subband->input = ARENA_NEW(arena, ComplexLanes, geometry_most_weights(layout));
    for (uint32_t p = 0; p < layout->primaries; ++p) {
        Channel* channel = &subband->channels[p];
        channel->covariance = ARENA_NEW(arena, ComplexLanes, geometry_most_covariances(layout));
        for (int v = 0; v < VECTORS; ++v) {
            channel->vectors[v] = ARENA_NEW(arena, ComplexLanes, geometry_most_weights(layout));
        }
    }
    return subband;
}

static void shape_envelope(Subband* subband)
{
    const Geometry* geometry = &subband->geometry;
    float sum = 0;
    for (uint32_t i = 0; i < geometry->size; ++i) {
        const int32_t tap = (int32_t)(i / subband->layout.references) - EARLY_TAPS;
        const double decibels = tap < 0 ? TUNE(early, 10) * tap
                                        : -TUNE(decay, 40) * tap / (geometry->taps - EARLY_TAPS);
        sum += subband->envelope[i] = (float)pow(10, decibels / 10);
    }
    for (uint32_t i = 0; i < geometry->size; ++i) {
        subband->envelope[i] /= sum;
    }
}

void subband_resume(Subband* subband)
{
    subband->tick = 0;
    subband->filling = true;
    subband->concluded = false;
}

void subband_start(Subband* subband, const Settings* settings)
{
    subband->geometry = geometry_for(&subband->layout, settings->order);
    shape_envelope(subband);
    for (uint32_t p = 0; p < subband->layout.primaries; ++p) {
        judge_start(&subband->channels[p].judge, &subband->geometry,
                    convolver_length(subband->convolver) > 0);
    }
    subband->hop = 0;
    subband->fresh = true;
    subband_resume(subband);
}

static Bands bands_of(Subband* subband, Channel* channel, uint32_t group)
{
    const uint32_t first = group * subband->geometry.size;
    return (Bands){
        .size = subband->geometry.size,
        .envelope = subband->envelope,
        .input = subband->input + first,
        .weights = channel->vectors[WEIGHTS] + first,
        .downdate = channel->vectors[DOWNDATE] + first,
        .covariance = channel->covariance + group * geometry_triangle(&subband->geometry),
        .latest = channel->vectors[LATEST] + first,
        .held = channel->vectors[HELD] + first,
        .trend = channel->vectors[TREND] + first,
        .correction = channel->vectors[CORRECTION] + first,
        .state = &channel->states[group],
        .column = channel->vectors[COLUMN] + first,
        .allowed = (RealLanes*)(channel->vectors[VARIANCES] + first),
        .variance = (RealLanes*)(channel->vectors[VARIANCES] + first) + subband->geometry.size,
        .shape = channel->shapes[group],
    };
}

/* The first of `count` items that falls to tick `tick` of the hop. */
static uint32_t share(const Subband* subband, uint32_t count, uint32_t tick)
{
    return count * tick / (subband->geometry.hop / TICK);
}

static void fill(Subband* subband, const Span* tick, uint32_t i)
{
    const Geometry* geometry = &subband->geometry;
    const uint32_t tap = i / subband->layout.references;
    const uint32_t r = i % subband->layout.references;
    const float* hop_start = tick->reference[r] + TICK - subband->tick * TICK;
    bank_analyse(&subband->bank, geometry, hop_start - tap * geometry->hop, subband->input + i,
                 geometry->size);
    for (uint32_t p = 0; subband->fresh && p < subband->layout.primaries; ++p) {
        bank_split(&subband->bank, geometry, convolver_taps(subband->convolver, p, r),
                   convolver_length(subband->convolver), tap,
                   subband->channels[p].vectors[WEIGHTS] + i, geometry->size);
    }
}

static void clear(Subband* subband, Channel* channel, uint32_t group)
{
    const Bands bands = bands_of(subband, channel, group);
    const size_t bytes = bands.size * sizeof(ComplexLanes);
    memset(bands.covariance, 0, geometry_triangle(&subband->geometry) * sizeof(ComplexLanes));
    memset(bands.downdate, 0, bytes);
    memset(bands.trend, 0, bytes);
    memset(bands.column, 0, bytes);
    memset(bands.allowed, 0, bytes);
    memcpy(bands.shape, bands.envelope, bands.size * sizeof(float));
    memset(bands.correction, 0, bytes);
    memcpy(bands.latest, bands.weights, bytes);
    memcpy(bands.held, bands.weights, bytes);
    *bands.state = (BandState){0};
    for (int lane = 0; lane < LANES; ++lane) {
        bands.state->benefit.at[lane] = TUNE(ben0, 0.7);
    }
    if (channel->judge.found) {
        subband->kernels->adopt(
            &bands,
            min_u32(bands.size, subband->layout.references *
                                    (EARLY_TAPS + 1 +
                                     convolver_length(subband->convolver) / subband->geometry.hop)),
            TUNE(warm, 0.003));
    }
}

static float energy(const float* end, uint32_t frames)
{
    float sum = 0;
    for (; frames > 0; frames -= TICK) {
        sum += tick_product(end - frames, end - frames);
    }
    return sum;
}

static void analyse(Subband* subband, const Span* tick)
{
    const Geometry* geometry = &subband->geometry;
    const uint32_t references = subband->layout.references;
    memmove(subband->input + references, subband->input,
            (geometry->groups * geometry->size - references) * sizeof(ComplexLanes));
    for (uint32_t r = 0; r < references; ++r) {
        bank_analyse(&subband->bank, geometry, tick->reference[r] + TICK, subband->input + r,
                     geometry->size);
    }
    const uint32_t late = EARLY_TAPS * geometry->hop;
    for (uint32_t p = 0; p < subband->layout.primaries; ++p) {
        Channel* channel = &subband->channels[p];
        bank_analyse(&subband->bank, geometry, tick->primary[p] + TICK - late, channel->primary, 1);
        bank_analyse(&subband->bank, geometry, tick->estimate[p] + TICK - late, channel->estimate,
                     1);
        channel->muted = false;
        channel->judge.rules.turn = (channel->judge.rules.turn + 1) % geometry->size;
        for (uint32_t i = 2; i < 6; ++i) {
            const uint32_t age = late + i * geometry->hop;
            channel->muted |= energy(tick->primary[p] + TICK - age, geometry->hop) <=
                              1e-3F * energy(tick->estimate[p] + TICK - age, geometry->hop);
        }
    }
}

static void update(Subband* subband, Channel* channel, uint32_t group)
{
    if (subband->fresh) {
        clear(subband, channel, group);
    }
    const Bands bands = bands_of(subband, channel, group);
    if (!channel->muted) {
        subband->kernels->learn(&bands, &channel->judge.rules, channel->primary + group,
                                channel->estimate + group, channel->judge.sums);
    }
    if (subband->hop == subband->geometry.cycle - 1) {
        subband->kernels->conclude(&bands, &channel->judge.rules,
                                   channel->vectors[RESULT] + group * bands.size);
    }
}

static void join(Subband* subband, uint32_t i)
{
    const uint32_t references = subband->layout.references;
    for (uint32_t p = 0; p < subband->layout.primaries; ++p) {
        bank_join(&subband->bank, &subband->geometry, subband->channels[p].vectors[RESULT] + i,
                  subband->geometry.size, i / references,
                  convolver_draft(subband->convolver, p, i % references));
    }
}

static void end_hop(Subband* subband, const Settings* settings)
{
    subband->tick = 0;
    if (subband->filling) {
        subband->filling = false;
        return;
    }
    if (subband->joining) {
        bool found = false;
        for (uint32_t p = 0; p < subband->layout.primaries; ++p) {
            found |= subband->channels[p].judge.found;
        }
        convolver_publish(subband->convolver, found ? subband->geometry.order : 0);
    }
    subband->fresh = false;
    subband->hop = (subband->hop + 1) % subband->geometry.cycle;
    subband->concluded = subband->hop == 0;
    for (uint32_t p = 0; subband->concluded && p < subband->layout.primaries; ++p) {
        judge_conclude(&subband->channels[p].judge, &subband->geometry, settings->forgetting);
    }
}

void subband_learn(Subband* subband, const Span* tick, const Settings* settings)
{
    const Geometry* geometry = &subband->geometry;
    const uint32_t now = subband->tick;
    if (now == 0 && !subband->filling) {
        analyse(subband, tick);
        subband->joining = subband->concluded && convolver_ready(subband->convolver);
    }
    for (uint32_t i = share(subband, geometry->size, now);
         i < share(subband, geometry->size, now + 1); ++i) {
        if (subband->filling) {
            fill(subband, tick, i);
        } else if (subband->joining) {
            join(subband, i);
        }
    }
    for (uint32_t g = share(subband, geometry->groups, now);
         !subband->filling && g < share(subband, geometry->groups, now + 1); ++g) {
        for (uint32_t p = 0; p < subband->layout.primaries; ++p) {
            update(subband, &subband->channels[p], g);
        }
    }
    if (++subband->tick == geometry->hop / TICK) {
        end_hop(subband, settings);
    }
}

double subband_memory(const Settings* settings)
{
    return 0.1 / log(1 / fmax(settings->forgetting, 1e-3));
}
