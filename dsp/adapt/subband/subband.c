/* The schedule. Each hop's work is spread evenly over its ticks, in a fixed order:
 *
 *   first tick   analyse the signals, and choose the groups of bands that learn
 *   every tick   a share of those learn; in a cycle's last hop, a share of all give their taps
 *   every tick   in the hop after that, join a share of those taps into the path
 *
 * After a start, one hop fills the bands' delay lines from the reference's history instead. A
 * primary whose bands begin again spends a hop on clearing them, after one on splitting the
 * convolver's path into band taps if they begin from that. */
#include "dsp/adapt/subband/subband.h"

#include "dsp/adapt/subband/bank.h"
#include "dsp/adapt/subband/channel.h"
#include "dsp/adapt/subband/partial_update.h"
#include "dsp/base/numbers.h"

#include <string.h>

static const double LEAST_FORGETTING = 1e-3; /* a memory of about one hop */

struct Subband {
    Channel* channels; /* [primaries] */
    Common common;
    Layout layout;   /* with the references that the bands tell apart */
    uint32_t copies; /* of each of those, among the convolver's */
    Convolver* convolver;
    Bank bank;
    GeometryBounds most;
    PartialUpdate selection;

    uint32_t tick;  /* within the hop */
    uint32_t hop;   /* within the cycle */
    bool filling;   /* this hop fills the delay lines */
    bool concluded; /* the last hop left taps to join */
    bool joining;   /* and this hop joins them */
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
    subband->copies = 1;
    subband->convolver = convolver;
    const GeometryBounds most = geometry_bounds(layout, convolver_capacity(convolver));
    subband->most = most;
    subband->bank = bank_make(arena, most.hop, isa);
    subband->common.envelope = ARENA_NEW(arena, float, most.size);
    subband->common.scratch = ARENA_NEW(arena, ComplexLanes, most.size * SCRATCH_PER_TAP);
    subband->common.band_kernels = band_kernels(isa);
    subband->common.cycle_kernels = cycle_kernels(isa);
    subband->common.input = ARENA_NEW(arena, ComplexLanes, most.lines);
    for (uint32_t p = 0; p < layout->primaries; ++p) {
        channel_init(&subband->channels[p], arena, &most, &subband->common);
    }
    return subband;
}

Loan subband_loan(const Subband* subband)
{
    return (Loan){(char*)subband->channels[0].covariance,
                  subband->most.covariances * sizeof(ComplexLanes)};
}

void subband_resume(Subband* subband)
{
    subband->filling = true;
    subband->tick = 0;
    subband->concluded = false;
}

void subband_start(Subband* subband, uint32_t order, bool twins)
{
    const uint32_t references = subband->layout.references * subband->copies;
    subband->copies = twins ? references : 1;
    subband->layout.references = references / subband->copies;
    if (convolver_length(subband->convolver) > order) {
        convolver_shift(subband->convolver, 0, order);
    }
    subband->common.geometry = geometry_for(&subband->layout, order);
    subband->common.taper = taper_for(&subband->common.geometry);
    geometry_envelope(&subband->common.geometry, subband->common.envelope);
    partial_update_start(&subband->selection);
    subband->hop = 0;
    for (uint32_t p = 0; p < subband->layout.primaries; ++p) {
        subband->channels[p].clipping = (Clipping){0};
        subband->channels[p].peak = 0;
    }
    subband_resume(subband);
}

void subband_direct(Subband* subband, uint32_t primary, const BandRules* rules, BandStart start)
{
    Channel* channel = &subband->channels[primary];
    channel->rules = *rules;
    if (start != START_NONE) {
        channel->start = start;
    }
}

void subband_scale(Subband* subband, uint32_t primary, float scale)
{
    channel_scale(&subband->channels[primary], scale);
}

uint32_t subband_backlog(const Subband* subband)
{
    return (EARLY_TAPS + ANALYSIS_HOPS) * subband->common.geometry.hop;
}

uint32_t subband_longest_backlog(const Subband* subband)
{
    return (EARLY_TAPS + ANALYSIS_HOPS) * subband->most.hop;
}

BandEvidence subband_take_evidence(Subband* subband, uint32_t primary)
{
    const BandEvidence evidence = subband->channels[primary].evidence;
    subband->channels[primary].evidence = (BandEvidence){0};
    return evidence;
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
    }
}

/* The path of twin references is the sum of theirs. */
static void split(Subband* subband, uint32_t p)
{
    const Geometry* geometry = &subband->common.geometry;
    const uint32_t references = subband->layout.references;
    const Share share = share_of(subband, geometry->size);
    for (uint32_t i = share.first; i < share.end; ++i) {
        const float* paths[MAX_STAGE_CHANNELS];
        for (uint32_t c = 0; c < subband->copies; ++c) {
            paths[c] = convolver_taps(subband->convolver, p, i % references + c);
        }
        bank_split(&subband->bank, geometry, paths, subband->copies,
                   convolver_length(subband->convolver), i / references,
                   subband->channels[p].result + i, geometry->size);
    }
}

static void clear(Subband* subband, Channel* channel)
{
    const Share share = share_of(subband, subband->common.geometry.groups);
    for (uint32_t g = share.first; g < share.end; ++g) {
        channel_clear(channel, g);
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
        Channel* channel = &subband->channels[p];
        const float* primary = tick->primary[p] + TICK;
        const uint32_t late = EARLY_TAPS * geometry->hop;
        bank_analyse(bank, geometry, primary - late, channel->primary, 1);
        bank_analyse(bank, geometry, tick->estimate[p] + TICK - late, channel->estimate, 1);
        channel_listen(channel, primary);
    }
}

static bool is_converging(const Subband* subband)
{
    bool fast = false;
    for (uint32_t p = 0; p < subband->layout.primaries; ++p) {
        fast |= subband->channels[p].rules.converging;
    }
    return fast;
}

static bool has_news(const Subband* subband)
{
    bool news = false;
    for (uint32_t p = 0; p < subband->layout.primaries; ++p) {
        news |= subband->channels[p].rules.publishing;
    }
    return news;
}

/* A primary whose bands do not lead keeps the taps that it has. */
static void keep_taps(Subband* subband, uint32_t p)
{
    const uint32_t length = convolver_length(subband->convolver);
    const Share share = share_of(subband, subband->common.geometry.order);
    for (uint32_t r = 0; r < subband->layout.references * subband->copies; ++r) {
        const float* taps = convolver_taps(subband->convolver, p, r);
        float* draft = convolver_draft(subband->convolver, p, r);
        for (uint32_t k = share.first; k < share.end; ++k) {
            draft[k] = k < length ? taps[k] : 0;
        }
    }
}

static void join(Subband* subband, uint32_t p)
{
    const Geometry* geometry = &subband->common.geometry;
    const uint32_t references = subband->layout.references;
    const Share share = share_of(subband, geometry->size);
    for (uint32_t i = share.first; i < share.end; ++i) {
        bank_join(&subband->bank, geometry, subband->channels[p].result + i, geometry->size,
                  i / references, convolver_draft(subband->convolver, p, i % references));
    }
}

static void learn(Subband* subband, uint32_t p)
{
    const Geometry* geometry = &subband->common.geometry;
    const PartialUpdate* selection = &subband->selection;
    const Share learners =
        share_of(subband, subband->channels[p].waiting > 0 ? 0 : selection->learners);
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

static void choose_task(const Subband* subband, Channel* channel)
{
    const uint32_t taps =
        EARLY_TAPS + 1 + convolver_length(subband->convolver) / subband->common.geometry.hop;
    channel->waiting -= channel->waiting > 0;
    if (channel->start != START_NONE) {
        channel->task = channel->start == START_FROM_PATH ? TASK_SPLIT : TASK_CLEAR;
        channel->known = channel->start == START_FROM_PATH ? taps * subband->layout.references : 0;
        channel->waiting = channel->start == START_EMPTY ? 0 : EARLY_TAPS + ANALYSIS_HOPS - 1;
        channel->start = START_NONE;
    } else if (channel->task != TASK_LEARN) {
        ++channel->task;
    }
    if (channel->task != TASK_LEARN) {
        channel->evidence = (BandEvidence){0};
    }
}

static void begin_hop(Subband* subband, const Span* tick)
{
    analyse(subband, tick);
    partial_update_choose(&subband->selection, &subband->common.geometry, subband->common.input,
                          is_converging(subband));
    subband->joining =
        subband->concluded && convolver_ready(subband->convolver) && has_news(subband);
    for (uint32_t p = 0; p < subband->layout.primaries; ++p) {
        choose_task(subband, &subband->channels[p]);
    }
}

static void work(Subband* subband, uint32_t p)
{
    Channel* channel = &subband->channels[p];
    subband->joining &= channel->start == START_NONE;
    if (subband->joining) {
        (channel->rules.leading ? join : keep_taps)(subband, p);
    }
    if (channel->task == TASK_SPLIT) {
        split(subband, p);
    } else if (channel->task == TASK_CLEAR) {
        clear(subband, channel);
    } else {
        learn(subband, p);
    }
}

/* Twin references get equal parts of the one path that is joined. */
static void publish(Subband* subband)
{
    const uint32_t order = subband->common.geometry.order;
    for (uint32_t p = 0; subband->copies > 1 && p < subband->layout.primaries; ++p) {
        if (subband->channels[p].rules.leading) {
            float* first = convolver_draft(subband->convolver, p, 0);
            scale_floats(first, order, 1 / (float)subband->copies);
            for (uint32_t c = 1; c < subband->copies; ++c) {
                memcpy(convolver_draft(subband->convolver, p, c), first, order * sizeof(float));
            }
        }
    }
    convolver_publish(subband->convolver, order);
}

/* Returns whether it has ended a cycle. */
static bool end_hop(Subband* subband)
{
    const Geometry* geometry = &subband->common.geometry;
    subband->tick = 0;
    if (subband->filling) {
        subband->filling = false;
        return false;
    }
    if (subband->joining) {
        publish(subband);
    }
    subband->hop = (subband->hop + 1) % geometry->cycle;
    subband->concluded = subband->hop == 0;
    return subband->concluded;
}

double subband_learn(Subband* subband, const Span* tick, const Settings* settings)
{
    const Geometry* geometry = &subband->common.geometry;
    if (subband->filling) {
        fill(subband, tick);
    } else {
        if (subband->tick == 0) {
            subband->common.forgetting = (float)(1 / subband_memory(settings));
            begin_hop(subband, tick);
        }
        for (uint32_t p = 0; p < subband->layout.primaries; ++p) {
            work(subband, p);
        }
    }
    const bool concluded = ++subband->tick == geometry->hop / TICK && end_hop(subband);
    return concluded ? geometry->cycle * geometry->hop_s : 0;
}

double subband_memory(const Settings* settings)
{
    return 0.1 / log(1 / fmax(settings->forgetting, LEAST_FORGETTING));
}
