/* The cuts give each chunk an equal share of the problem's frames, not of the primary's. A
 * reference that is seldom heard is thus learned from all the longer a stretch. */
#include "dsp/offline/clean/plan.h"

#include "dsp/base/numbers.h"

static const double LONGEST_S = 100; /* twice as long would be 3 dB deeper in a still room */
static const double SHORTEST_S = 30;
static const double BYTES =
    170e6; /* for the signals of a share, which margins and splits enlarge */
static const double MARGIN_S = 8;
static const int64_t SPLITS = 6; /* that the fullest chunk has room for */

static int64_t share_of(const ChunkTools* shop)
{
    const double signals = shop->reference.tape.recording->channels + 2.5;
    const double frame_bytes =
        signals * shop->groups * sizeof(ComplexLanes) +
        (double)shop->primary->channels * shop->transforms.geometry.hop * sizeof(float);
    return transforms_frames(&shop->transforms, clamp(BYTES / frame_bytes * shop->transforms.hop_s,
                                                      SHORTEST_S, LONGEST_S));
}

/* The first frame of the primary before which `frames` of the problem are needed. */
static int64_t cut_at(const ChunkTools* shop, const Alignment* alignment, int64_t frames)
{
    Range range = {0, (int64_t)shop->primary->frames};
    while (length_of(range) > 1) {
        const int64_t middle = range.first + length_of(range) / 2;
        const bool enough = chunk_frames_needed(shop, alignment, (Range){0, middle}) >= frames;
        *(enough ? &range.end : &range.first) = middle;
    }
    return range.end;
}

Plan plan_make(Arena* arena, const ChunkTools* shop, const Alignment* alignment)
{
    const int64_t length = (int64_t)shop->primary->frames;
    const int64_t total = chunk_frames_needed(shop, alignment, (Range){0, length});
    Plan plan = {.count = max_u32(parts_of((Range){0, total}, share_of(shop)), 1),
                 .margin = (int64_t)(MARGIN_S * shop->rate)};
    plan.cuts = ARENA_NEW(arena, int64_t, plan.count + 1);
    for (uint32_t i = 0; plan.cuts && i < plan.count; ++i) {
        plan.cuts[i + 1] =
            i + 1 < plan.count ? cut_at(shop, alignment, total * (i + 1) / plan.count) : length;
        const int64_t frames = chunk_frames_needed(shop, alignment, plan_window(&plan, i));
        plan.frames =
            max_u32(plan.frames, (uint32_t)(frames + SPLITS * chunk_frames_of_split(shop)));
    }
    return plan;
}
