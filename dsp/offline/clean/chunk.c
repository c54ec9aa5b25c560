#include "dsp/offline/clean/chunk.h"

#include "dsp/offline/hindsight/curves.h"

#include <math.h>
#include <string.h>

static const double OUTWARD_S = 6;  /* that a faint echo may go on beyond its passage */
static const double SHARED_S = 0.7; /* that an edge may lie within the neighbour */
static const double INWARD_S = 0.3; /* that synchronisation may have overshot an edge */
static const double SHORTEST_S = 0.15;

static int64_t frames_of(const ChunkTools* shop, double seconds)
{
    return (int64_t)(seconds * shop->rate);
}

/* The recording's band frames that a piece is given, in whole knots. */
static Range band_frames(const ChunkTools* shop, Range limits)
{
    const int64_t hop = shop->transforms.geometry.hop;
    const Range lags = problem_lags(&shop->transforms, shop->reference.tape.recording->channels);
    const int64_t margin = length_of(lags) + ANALYSIS_REACH + SYNTHESIS_REACH;
    return (Range){divide_down(limits.first / hop - margin, KNOT_FRAMES) * KNOT_FRAMES,
                   ((limits.end / hop + margin) / KNOT_FRAMES + 1) * KNOT_FRAMES};
}

int64_t chunk_frames_for(const ChunkTools* shop, Range limits)
{
    return length_of(band_frames(shop, limits));
}

int64_t chunk_frames_of_split(const ChunkTools* shop)
{
    return chunk_frames_for(shop, (Range){0, frames_of(shop, 2 * SHARED_S)}) + 2 * KNOT_FRAMES;
}

/* Returns false if too little of the passage lies in the window. */
static bool piece_of(const ChunkTools* shop, const Alignment* alignment, uint32_t index,
                     Range window, Piece* piece)
{
    const Passage* passage = &alignment->passages[index];
    const Range inside = overlap(window, (Range){0, (int64_t)shop->primary->frames});
    const Range frames = overlap(passage->frames, inside);
    const int64_t shared = frames_of(shop, SHARED_S);
    const Range free = {index > 0 ? passage[-1].frames.end - shared : 0,
                        index + 1 < alignment->count ? passage[1].frames.first + shared
                                                     : inside.end};
    *piece = (Piece){
        .start = {frames.first, CUT_AT_MICROPHONE},
        .end = {frames.end, CUT_AT_MICROPHONE},
        .limits = overlap(overlap(widened(frames, frames_of(shop, OUTWARD_S)), free), inside),
        .core = widened(frames, -min_i64(frames_of(shop, INWARD_S), length_of(frames) / 2)),
        .timing = passage->timing,
        .passage = index,
    };
    return length_of(frames) > frames_of(shop, SHORTEST_S);
}

int64_t chunk_frames_needed(const ChunkTools* shop, const Alignment* alignment, Range window)
{
    int64_t frames = 0;
    Piece piece;
    for (uint32_t i = 0; i < alignment->count; ++i) {
        frames +=
            piece_of(shop, alignment, i, window, &piece) ? chunk_frames_for(shop, piece.limits) : 0;
    }
    return frames;
}

/* Gives the piece knots of its own, on the timing that it has, and at an even level. */
static void take_knots(Chunk* self, Piece* piece)
{
    const double hop = self->shop->transforms.geometry.hop;
    const Range frames = band_frames(self->shop, piece->limits);
    Timing timing = {((double)frames.first + (KNOT_FRAMES - 1) / 2.0) * hop, KNOT_FRAMES * hop,
                     parts_of(frames, KNOT_FRAMES), NULL};
    Timing level = timing;
    timing.offsets = ARENA_NEW(&self->arena, double, timing.count);
    level.offsets = ARENA_NEW(&self->arena, double, timing.count);
    if (work_has_memory(self->shop->work, &self->arena)) {
        for (uint32_t k = 0; k < timing.count; ++k) {
            timing.offsets[k] = timing_offset(&piece->timing, timing_knot(&timing, k));
        }
        piece->timing = timing;
        piece->level = level;
    }
}

Chunk chunk_make(ChunkTools* shop, uint32_t channel, const Alignment* alignment, Range window)
{
    Chunk self = {.shop = shop, .channel = channel, .epochs = 1};
    self.pieces = ARENA_NEW(&self.arena, Piece, alignment->count + MAX_EPOCHS);
    self.responses[0] = response_make(&self.arena, &shop->problem, shop->groups);
    for (uint32_t i = 0; i < alignment->count && work_has_memory(shop->work, &self.arena); ++i) {
        if (piece_of(shop, alignment, i, window, &self.pieces[self.count])) {
            take_knots(&self, &self.pieces[self.count++]);
        }
    }
    chunk_lay_out(&self);
    return self;
}

void chunk_lay_out(Chunk* self)
{
    int64_t next = 0;
    for (Piece* piece = self->pieces; piece != self->pieces + self->count; ++piece) {
        const Range frames = band_frames(self->shop, piece->limits);
        piece->shift = frames.first - next;
        piece->frames = shifted(frames, -piece->shift);
        next = piece->frames.end;
    }
}

/* The ends are left out, for whose lags there is no input. */
Range chunk_epoch(const Chunk* self, uint32_t epoch)
{
    Range frames = {0, 0};
    for (const Piece* piece = self->pieces; piece != self->pieces + self->count; ++piece) {
        if (piece->epoch == epoch) {
            frames = (Range){frames.end ? frames.first : piece->frames.first, piece->frames.end};
        }
    }
    const Range lags = self->shop->problem.lags;
    return frames.end ? (Range){frames.first + lags.end, frames.end + lags.first} : frames;
}

static void cut_in_two(Chunk* self, Piece* piece, int64_t place)
{
    const int64_t shared = frames_of(self->shop, SHARED_S);
    memmove(piece + 1, piece, (size_t)(self->pieces + self->count++ - piece) * sizeof *piece);
    piece[0].end = piece[1].start = (Edge){place, CUT_AT_MICROPHONE};
    piece[0].limits.end = min_i64(place + shared, piece->limits.end);
    piece[1].limits.first = max_i64(place - shared, piece->limits.first);
    piece[0].core.end = max_i64(place - shared, piece[0].core.first);
    piece[1].core.first = min_i64(place + shared, piece[1].core.end);
    take_knots(self, &piece[0]);
    take_knots(self, &piece[1]);
}

/* A change that is near an edge is taken to be at it. */
void chunk_split(Chunk* self, int64_t frame)
{
    Piece* piece = self->pieces;
    while (!holds(piece->frames, frame)) {
        ++piece;
    }
    const uint32_t epoch = piece->epoch;
    const int64_t place = (frame + piece->shift) * self->shop->transforms.geometry.hop;
    const int64_t near = frames_of(self->shop, SHARED_S / 2);
    if (place > piece->start.place + near) {
        if (place < piece->end.place - near) {
            cut_in_two(self, piece, place);
        }
        ++piece;
    }
    for (; piece != self->pieces + self->count && piece->epoch == epoch; ++piece) {
        piece->epoch = self->epochs - 1;
    }
}

void chunk_drop(Chunk* self, uint32_t epoch)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < self->count; ++i) {
        if (self->pieces[i].epoch != epoch) {
            self->pieces[kept++] = self->pieces[i];
        }
    }
    self->count = kept;
}
