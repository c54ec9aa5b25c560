/* Gardner's zero-latency convolution in three stages: the first TICK taps directly, the taps up to
 * PARTITION in partitions of TICK, and the rest in partitions of PARTITION. */
#include "dsp/fir/convolver.h"

#include "dsp/base/numbers.h"
#include "dsp/fir/partitions.h"

#include <string.h>

enum {
    NEAR,
    FAR,
    STAGES,
    FADE = 4 * TICK,     /* frames from one set of taps to the next */
    LOADS_PER_TICK = 16, /* partitions of the far stage */
    LOADS_AT_ONCE = 32,  /* after a realignment: a longer path gets its tail some ticks later */
};

typedef float* Taps[MAX_STAGE_CHANNELS][MAX_STAGE_CHANNELS]; /* [primary][reference][taps] */

struct Convolver {
    Layout layout;
    const SignalKernels* kernels;
    Taps published, draft;
    uint32_t capacity;
    uint32_t length; /* of the published taps */
    uint32_t serial; /* counts publications */

    Taps head[TAP_SETS]; /* the first TICK taps */
    Partitions stages[STAGES];
    uint32_t set;    /* in use, or being faded to */
    uint32_t fading; /* frames of the fade still to come */
    uint32_t loaded; /* far partitions of the published taps in the other set */
    bool loading;    /* the published taps are not yet in use */
    bool realigned;
};

static Convolver* make(Arena* arena, const Layout* layout, uint32_t capacity, Isa isa,
                       BlockSpectra* near, BlockSpectra* far)
{
    Convolver* convolver = ARENA_NEW(arena, Convolver, 1);
    if (!convolver) {
        return NULL;
    }
    const uint32_t padded = divide_up(capacity, PARTITION) * PARTITION;
    convolver->layout = *layout;
    convolver->capacity = capacity;
    convolver->kernels = signal_kernels(isa);
    convolver->stages[NEAR] = partitions_make(arena, layout, isa, TICK, PARTITION, near);
    convolver->stages[FAR] = partitions_make(arena, layout, isa, PARTITION, padded, far);
    for (uint32_t p = 0; p < layout->primaries; ++p) {
        for (uint32_t r = 0; r < layout->references; ++r) {
            convolver->published[p][r] = ARENA_NEW(arena, float, padded);
            convolver->draft[p][r] = ARENA_NEW(arena, float, padded);
            for (int set = 0; set < TAP_SETS; ++set) {
                convolver->head[set][p][r] = ARENA_NEW(arena, float, TICK);
            }
        }
    }
    return convolver;
}

Convolver* convolver_new(Arena* arena, const Layout* layout, uint32_t capacity, Isa isa)
{
    return make(arena, layout, capacity, isa, NULL, NULL);
}

Convolver* convolver_new_beside(Arena* arena, const Convolver* other, Isa isa)
{
    return make(arena, &other->layout, other->capacity, isa, other->stages[NEAR].inputs,
                other->stages[FAR].inputs);
}

uint32_t convolver_capacity(const Convolver* convolver)
{
    return convolver->capacity;
}

void convolver_restart(Convolver* convolver)
{
    for (int s = 0; s < STAGES; ++s) {
        convolver->stages[s].inputs->newest = 0;
        convolver->stages[s].inputs->time = UINT64_MAX;
    }
    convolver_publish(convolver, 0);
    convolver_realign(convolver);
}

bool convolver_ready(const Convolver* convolver)
{
    return !convolver->loading;
}

float* convolver_draft(Convolver* convolver, uint32_t primary, uint32_t reference)
{
    return convolver->draft[primary][reference];
}

void convolver_publish(Convolver* convolver, uint32_t length)
{
    const uint32_t padded = divide_up(max_u32(length, 1), PARTITION) * PARTITION;
    for (uint32_t p = 0; p < convolver->layout.primaries; ++p) {
        for (uint32_t r = 0; r < convolver->layout.references; ++r) {
            float* taps = convolver->draft[p][r];
            memset(taps + length, 0, (padded - length) * sizeof(float));
            convolver->draft[p][r] = convolver->published[p][r];
            convolver->published[p][r] = taps;
        }
    }
    convolver->length = length;
    convolver->loaded = 0;
    convolver->loading = true;
    ++convolver->serial;
}

void convolver_realign(Convolver* convolver)
{
    convolver->realigned = true;
}

void convolver_scale(Convolver* convolver, uint32_t primary, float scale, uint32_t draft_length)
{
    for (uint32_t r = 0; r < convolver->layout.references; ++r) {
        scale_floats(convolver->published[primary][r], convolver->length, scale);
        scale_floats(convolver->draft[primary][r], draft_length, scale);
        for (int set = 0; set < TAP_SETS; ++set) {
            scale_floats(convolver->head[set][primary][r], TICK, scale);
        }
    }
    for (int s = 0; s < STAGES; ++s) {
        partitions_scale(&convolver->stages[s], primary, convolver->loaded, scale);
    }
    ++convolver->serial;
}

void convolver_shift(Convolver* convolver, int32_t frames, uint32_t length)
{
    const uint32_t skipped = frames > 0 ? min_u32((uint32_t)frames, convolver->length) : 0;
    const uint32_t gap = frames < 0 ? min_u32((uint32_t)-frames, length) : 0;
    const uint32_t kept = min_u32(convolver->length - skipped, length - gap);
    for (uint32_t p = 0; p < convolver->layout.primaries; ++p) {
        for (uint32_t r = 0; r < convolver->layout.references; ++r) {
            float* draft = convolver->draft[p][r];
            memset(draft, 0, gap * sizeof(float));
            memcpy(draft + gap, convolver->published[p][r] + skipped, kept * sizeof(float));
        }
    }
    convolver_publish(convolver, kept > 0 ? gap + kept : 0);
}

float* convolver_taps(const Convolver* convolver, uint32_t primary, uint32_t reference)
{
    return convolver->published[primary][reference];
}

uint32_t convolver_length(const Convolver* convolver)
{
    return convolver->length;
}

uint32_t convolver_serial(const Convolver* convolver)
{
    return convolver->serial;
}

static void load_near_taps(Convolver* convolver, uint32_t set)
{
    Partitions* near = &convolver->stages[NEAR];
    near->count[set] = partitions_needed(near, convolver->length);
    for (uint32_t partition = 0; partition < near->count[set]; ++partition) {
        partitions_load(near, set, partition, convolver->published);
    }
    for (uint32_t p = 0; p < convolver->layout.primaries; ++p) {
        for (uint32_t r = 0; r < convolver->layout.references; ++r) {
            memcpy(convolver->head[set][p][r], convolver->published[p][r], TICK * sizeof(float));
        }
    }
}

/* Loads up to `most` more far partitions into the idle set. Returns whether it is whole. */
static bool load_some(Convolver* convolver, const Span* span, uint32_t most)
{
    Partitions* far = &convolver->stages[FAR];
    const uint32_t needed = partitions_needed(far, convolver->length);
    for (; most > 0 && convolver->loaded < needed; --most) {
        partitions_load(far, !convolver->set, convolver->loaded++, convolver->published);
    }
    partitions_recall(far, convolver->loaded, span->reference, (uint32_t)(span->time % PARTITION));
    return convolver->loaded == needed;
}

/* Puts the idle set into use. If it is not whole, the loading begins again for the other. */
static void switch_sets(Convolver* convolver, bool whole)
{
    convolver->set = !convolver->set;
    convolver->stages[FAR].count[convolver->set] = convolver->loaded;
    load_near_taps(convolver, convolver->set);
    convolver->loading = !whole;
    convolver->loaded = 0;
}

/* Returns whether the set in use must be rendered anew. */
static bool follow_taps(Convolver* convolver, const Span* span)
{
    if (convolver->realigned) {
        convolver->realigned = false;
        convolver->fading = 0;
        convolver->stages[NEAR].inputs->known = convolver->stages[FAR].inputs->known = 0;
        convolver->loaded = 0;
        switch_sets(convolver, load_some(convolver, span, LOADS_AT_ONCE));
        return true;
    }
    if (convolver->loading && !convolver->fading && load_some(convolver, span, LOADS_PER_TICK)) {
        switch_sets(convolver, true);
        convolver->fading = FADE;
        return true;
    }
    return false;
}

static void begin_tick(Convolver* convolver, const Span* span)
{
    for (int s = 0; s < STAGES; ++s) {
        if (span->time % convolver->stages[s].size == 0) {
            partitions_advance(&convolver->stages[s], span->reference, span->time);
        }
    }
    const bool switched = follow_taps(convolver, span);
    for (int s = 0; s < STAGES; ++s) {
        Partitions* stage = &convolver->stages[s];
        const uint32_t elapsed = (uint32_t)(span->time % stage->size);
        if (elapsed == 0 || switched) {
            partitions_render(stage, convolver->set, span->reference, elapsed);
        }
        if (elapsed == 0 && convolver->fading) {
            partitions_render(stage, !convolver->set, span->reference, 0);
        }
    }
}

static void convolve(const Convolver* convolver, uint32_t set, uint32_t p, const Span* span,
                     float out[TICK])
{
    const float* near = convolver->stages[NEAR].output[set][p] + span->time % TICK;
    const float* far = convolver->stages[FAR].output[set][p] + span->time % PARTITION;
    for (uint32_t n = 0; n < span->frames; ++n) {
        out[n] = near[n] + far[n];
    }
    for (uint32_t r = 0; r < convolver->layout.references; ++r) {
        convolver->kernels->filter(convolver->head[set][p][r], TICK, span->reference[r], out,
                                   span->frames);
    }
}

static void render(Convolver* convolver, const Span* span, float* const estimate[])
{
    for (uint32_t p = 0; p < convolver->layout.primaries; ++p) {
        float now[TICK] = {0};
        convolve(convolver, convolver->set, p, span, now);
        if (convolver->fading) {
            float before[TICK] = {0};
            convolve(convolver, !convolver->set, p, span, before);
            for (uint32_t n = 0; n < span->frames; ++n) {
                now[n] += (float)(int)(convolver->fading - n) / FADE * (before[n] - now[n]);
            }
        }
        memcpy(estimate[p], now, span->frames * sizeof(float));
    }
    convolver->fading -= convolver->fading ? span->frames : 0;
}

void convolver_process(Convolver* convolver, const Span* span, float* const estimate[])
{
    if (span->time % TICK == 0) {
        begin_tick(convolver, span);
    }
    render(convolver, span, estimate);
}

/* During a fade the head is that of the tick's middle. */
void convolver_foresee(Convolver* convolver, const float* past, uint64_t time, float estimate[TICK],
                       float head[TICK])
{
    Span tick = {.reference = {past}, .time = time, .frames = TICK};
    begin_tick(convolver, &tick);
    const float* now = convolver->head[convolver->set][0][0];
    const float* before = convolver->head[!convolver->set][0][0];
    const float share = convolver->fading ? ((float)convolver->fading - TICK / 2.0F) / FADE : 0;
    for (uint32_t k = 0; k < TICK; ++k) {
        head[k] = now[k] + share * (before[k] - now[k]);
    }
    float padded[2 * TICK] = {0};
    memcpy(padded, past - TICK, TICK * sizeof(float));
    tick.reference[0] = padded + TICK;
    render(convolver, &tick, (float*[]){estimate});
}
