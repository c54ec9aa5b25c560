/* The schedule. Each hop's work is spread evenly over its ticks, in a fixed order:
 *
 *   first tick   analyse the signals, and choose the groups of bands that learn
 *   every tick   a share of those learn; in a cycle's last hop, a share of all give their taps
 *   every tick   in the hop after that, join a share of those taps into the path
 *
 * After a start, one hop fills the bands' delay lines from the reference's history instead, and one
 * more clears the bands. */
#include "dsp/adapt/subband/subband.h"

#include "dsp/adapt/subband/bank.h"
#include "dsp/adapt/subband/channel.h"
#include "dsp/adapt/subband/clipping.h"
#include "dsp/adapt/subband/mute.h"
#include "dsp/adapt/subband/partial_update.h"
#include "dsp/base/numbers.h"

#include <string.h>

/* The first guess at a path's energy: it rises steeply through the early taps, and then decays as
 * rooms do. A filter that is longer than most rooms expects a faint tail to its end. */
static const double RISE_DB = 20;  /* per tap */
static const double DECAY_DB = 40; /* over ROOM_S, or over a shorter filter */
static const double ROOM_S = 0.35;
static const double HALL_SHARE = 0.03;

static const double LEAST_FORGETTING = 1e-3; /* a memory of about one hop */

static const float PLAYING = 1e-5F; /* -50 dBFS */

struct Subband {
    Channel* channels; /* [primaries] */
    Mute mutes[MAX_STAGE_CHANNELS];
    Clipping clippings[MAX_STAGE_CHANNELS];
    Common common;
    Layout layout;
    Convolver* convolver;
    Bank bank;
    PartialUpdate selection;

    uint32_t tick;    /* within the hop */
    uint32_t hop;     /* within the cycle */
    uint32_t adopted; /* band taps that were taken from the convolver, and are yet to be used */
    bool filling;     /* this hop fills the delay lines */
    bool concluded;   /* the last hop left taps to join */
    bool trusted;     /* some of which are more than zero */
    bool joining;     /* and this hop joins them */
};

Subband* subband_new(Arena* arena, const Layout* layout, Isa isa, Convolver* convolver)
{
    Subband* subband = ARENA_NEW(arena, Subband, 1);
    Channel* channels = ARENA_NEW(arena, Channel, layout->primaries);
    if (arena->failed) {
        return NULL;
    }
    subband->channels = channels;
    subband->layout = *layout;
    subband->convolver = convolver;
    const GeometryBounds most = geometry_bounds(layout, convolver_capacity(convolver));
    subband->bank = bank_make(arena, most.hop, isa);
    subband->common.envelope = ARENA_NEW(arena, float, most.size);
    subband->common.scratch = ARENA_NEW(arena, ComplexLanes, most.size * SCRATCH_PER_TAP);
    subband->common.band_kernels = band_kernels(isa);
    subband->common.cycle_kernels = cycle_kernels(isa);
    subband->common.input = ARENA_NEW(arena, ComplexLanes, most.weights);
    for (uint32_t p = 0; p < layout->primaries; ++p) {
        channel_init(&subband->channels[p], arena, &most, &subband->common);
    }
    return subband;
}

static double expected_energy(const Geometry* geometry, int32_t tap)
{
    const double taps = geometry->taps - EARLY_TAPS;
    if (tap < 0) {
        return from_decibels(RISE_DB * tap);
    }
    const double room = fmin(taps, ROOM_S / geometry->hop_s);
    return (1 - HALL_SHARE) * from_decibels(-DECAY_DB * tap / room) +
           HALL_SHARE * from_decibels(-DECAY_DB * tap / taps);
}

static void shape_envelope(Common* common, uint32_t references)
{
    float sum = 0;
    for (uint32_t i = 0; i < common->geometry.size; ++i) {
        const int32_t tap = (int32_t)(i / references) - EARLY_TAPS;
        common->envelope[i] = (float)expected_energy(&common->geometry, tap);
        sum += common->envelope[i];
    }
    for (uint32_t i = 0; i < common->geometry.size; ++i) {
        common->envelope[i] /= sum;
    }
}

void subband_resume(Subband* subband)
{
    subband->filling = true;
    subband->tick = 0;
    subband->concluded = false;
    memset(subband->mutes, 0, sizeof subband->mutes);
    memset(subband->clippings, 0, sizeof subband->clippings);
}

void subband_start(Subband* subband, const Settings* settings, bool own)
{
    subband->common.geometry = geometry_for(&subband->layout, settings->order);
    shape_envelope(&subband->common, subband->layout.references);
    for (uint32_t p = 0; p < subband->layout.primaries; ++p) {
        AdaptationControl* control = &subband->channels[p].control;
        const Origin origin =
            own && adaptation_control_is_young(control) ? ORIGIN_SKETCH : ORIGIN_PATH;
        adaptation_control_start(
            control, convolver_length(subband->convolver) > 0 ? origin : ORIGIN_NOTHING);
    }
    partial_update_start(&subband->selection);
    subband->hop = 0;
    const uint32_t length = convolver_length(subband->convolver);
    const uint32_t taps = length > 0 ? EARLY_TAPS + 1 + length / subband->common.geometry.hop : 0;
    subband->adopted = taps * subband->layout.references;
    subband_resume(subband);
}

/* The items that fall to this tick, out of `count` in the hop. */
typedef struct {
    uint32_t first, end;
} Share;

static Share share_of(const Subband* subband, uint32_t count)
{
    const uint32_t ticks = subband->common.geometry.hop / TICK;
    return (Share){count * subband->tick / ticks, count * (subband->tick + 1) / ticks};
}

static void fill(Subband* subband, const Span* tick)
{
    const Geometry* geometry = &subband->common.geometry;
    const Share share = share_of(subband, geometry->size);
    for (uint32_t i = share.first; i < share.end; ++i) {
        const uint32_t tap = i / subband->layout.references;
        const uint32_t r = i % subband->layout.references;
        const float* hop_start = tick->reference[r] + TICK - subband->tick * TICK;
        bank_analyse(&subband->bank, geometry, hop_start - tap * geometry->hop,
                     subband->common.input + i, geometry->size);
        for (uint32_t p = 0; subband->adopted > 0 && p < subband->layout.primaries; ++p) {
            bank_split(&subband->bank, geometry, convolver_taps(subband->convolver, p, r),
                       convolver_length(subband->convolver), tap, subband->channels[p].result + i,
                       geometry->size);
        }
    }
}

static void clear(Subband* subband, Channel* channel)
{
    const Share share = share_of(subband, subband->common.geometry.groups);
    for (uint32_t g = share.first; g < share.end; ++g) {
        channel_clear(channel, g, subband->adopted);
    }
}

static void analyse(Subband* subband, const Span* tick)
{
    const Bank* bank = &subband->bank;
    const Geometry* geometry = &subband->common.geometry;
    const uint32_t references = subband->layout.references;
    ComplexLanes* input = subband->common.input;
    memmove(input + references, input,
            (geometry->groups * geometry->size - references) * sizeof(ComplexLanes));
    for (uint32_t r = 0; r < references; ++r) {
        bank_analyse(bank, geometry, tick->reference[r] + TICK, input + r, geometry->size);
    }
    for (uint32_t p = 0; p < subband->layout.primaries; ++p) {
        const float* primary = tick->primary[p] + TICK;
        const float* estimate = tick->estimate[p] + TICK;
        const uint32_t late = EARLY_TAPS * geometry->hop;
        bank_analyse(bank, geometry, primary - late, subband->channels[p].primary, 1);
        bank_analyse(bank, geometry, estimate - late, subband->channels[p].estimate, 1);
        mute_watch(&subband->mutes[p], geometry, primary, estimate);
        subband->channels[p].distortion =
            clipping_watch(&subband->clippings[p], primary, geometry->hop);
    }
}

static bool is_converging(const Subband* subband)
{
    bool fast = false;
    for (uint32_t p = 0; p < subband->layout.primaries; ++p) {
        fast |= subband->channels[p].control.converging_s > 0;
    }
    return fast;
}

static bool has_news(const Subband* subband)
{
    bool news = convolver_length(subband->convolver) > subband->common.geometry.order;
    for (uint32_t p = 0; p < subband->layout.primaries; ++p) {
        news |= subband->channels[p].control.news;
    }
    return news;
}

static void join(Subband* subband)
{
    const Geometry* geometry = &subband->common.geometry;
    const uint32_t references = subband->layout.references;
    const Share share = share_of(subband, geometry->size);
    for (uint32_t i = share.first; i < share.end; ++i) {
        for (uint32_t p = 0; p < subband->layout.primaries; ++p) {
            bank_join(&subband->bank, geometry, subband->channels[p].result + i, geometry->size,
                      i / references, convolver_draft(subband->convolver, p, i % references));
        }
    }
}

static void learn(Subband* subband, uint32_t p)
{
    const Geometry* geometry = &subband->common.geometry;
    const PartialUpdate* selection = &subband->selection;
    const Share learners =
        share_of(subband, mute_holds(&subband->mutes[p]) ? 0 : selection->learners);
    for (uint32_t i = learners.first; i < learners.end; ++i) {
        channel_learn(&subband->channels[p], selection->chosen[i],
                      selection->waited[selection->chosen[i]]);
    }
    /* From the last in the selection to the first, so that the busiest have learned by then. */
    const Share all = share_of(subband, subband->hop == geometry->cycle - 1 ? geometry->groups : 0);
    for (uint32_t i = all.first; i < all.end; ++i) {
        channel_conclude(&subband->channels[p], selection->chosen[geometry->groups - 1 - i]);
    }
}

static void end_hop(Subband* subband, const Span* tick, const Settings* settings)
{
    const Geometry* geometry = &subband->common.geometry;
    if (subband->joining) {
        convolver_publish(subband->convolver, subband->trusted ? geometry->order : 0);
    }
    subband->adopted = 0;
    subband->hop = (subband->hop + 1) % geometry->cycle;
    subband->concluded = subband->hop == 0;
    subband->trusted = false;
    for (uint32_t p = 0; p < subband->layout.primaries; ++p) {
        AdaptationControl* control = &subband->channels[p].control;
        control->fresh = false;
        if (subband->concluded) {
            const bool found = control->found;
            adaptation_control_conclude(control, geometry->cycle * geometry->hop_s,
                                        subband_memory(settings), tick->loudness > PLAYING * TICK);
            subband->trusted |= found && !control->fresh;
        }
    }
}

static void work(Subband* subband, const Span* tick)
{
    if (subband->tick == 0) {
        analyse(subband, tick);
        partial_update_choose(&subband->selection, &subband->common.geometry, subband->common.input,
                              is_converging(subband));
        subband->joining =
            subband->concluded && convolver_ready(subband->convolver) && has_news(subband);
    }
    if (subband->joining) {
        join(subband);
    }
    for (uint32_t p = 0; p < subband->layout.primaries; ++p) {
        if (subband->channels[p].control.fresh) {
            clear(subband, &subband->channels[p]);
        } else {
            learn(subband, p);
        }
    }
}

void subband_learn(Subband* subband, const Span* tick, const Settings* settings)
{
    if (subband->filling) {
        fill(subband, tick);
    } else {
        work(subband, tick);
    }
    if (++subband->tick < subband->common.geometry.hop / TICK) {
        return;
    }
    if (!subband->filling) {
        end_hop(subband, tick, settings);
    }
    subband->filling = false;
    subband->tick = 0;
}

double subband_memory(const Settings* settings)
{
    return 0.1 / log(1 / fmax(settings->forgetting, LEAST_FORGETTING));
}
