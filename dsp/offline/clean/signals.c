#include "dsp/offline/clean/signals.h"

#include <string.h>

enum {
    TASK_FRAMES = 192,
    GUARD = 2, /* band frames by an edge, whose windows reach across it */
};

static const double LOUDEST_LEVEL = 5; /* nepers */

typedef struct {
    const Chunk* chunk;
    const Piece* piece;
    bool reference; /* or else the primary */
} ChunkReading;

Range signals_played(const ChunkTools* shop, const Piece* piece)
{
    const int64_t hop = shop->transforms.geometry.hop;
    const Range lags = shop->problem.lags;
    return (Range){
        piece->start.place - (piece->start.cut == CUT_AT_PLAYER ? 0 : lags.end * hop),
        piece->end.place - (piece->end.cut == CUT_AT_PLAYER ? 0 : lags.first * hop),
    };
}

/* And those in which its echo is heard. */
static Range heard(const ChunkTools* shop, const Piece* piece)
{
    const int64_t hop = shop->transforms.geometry.hop;
    return (Range){
        piece->start.place - (piece->start.cut == CUT_AT_PLAYER ? SYNTHESIS_REACH * hop : 0),
        piece->end.place + (piece->end.cut == CUT_AT_PLAYER ? shop->problem.lags.end * hop : 0),
    };
}

/* The level goes in a straight line from hop to hop. */
static void apply_level(const Timing* level, Range window, int32_t hop, float* samples)
{
    float from = (float)exp(fmin(timing_offset(level, (double)window.first), LOUDEST_LEVEL));
    for (int64_t first = window.first; first < window.end; first += hop, samples += hop) {
        const float to =
            (float)exp(fmin(timing_offset(level, (double)(first + hop)), LOUDEST_LEVEL));
        const float rise = (to - from) / (float)hop;
        for (int32_t n = 0; n < hop; ++n) {
            samples[n] *= from + rise * (float)n;
        }
        from = to;
    }
}

static void read_part(void* context, uint32_t index, uint32_t thread)
{
    const ChunkReading* pass = context;
    const ChunkTools* shop = pass->chunk->shop;
    const Piece* piece = pass->piece;
    const Subbands* to = pass->reference ? &shop->problem.input : &shop->problem.target;
    const Range frames = part_of(piece->frames, TASK_FRAMES, index);
    const Range window = transforms_window(&shop->transforms, shifted(frames, piece->shift));
    Arena arena = {0};
    float* samples = ARENA_NEW(&arena, float, length_of(window));
    for (uint32_t c = 0; c < to->channels && work_has_memory(shop->work, &arena); ++c) {
        if (pass->reference) {
            warp_read(&shop->reference, &piece->timing, c, window, signals_played(shop, piece),
                      samples);
            apply_level(&piece->level, window, (int32_t)shop->transforms.geometry.hop, samples);
        } else {
            work_read_channel(shop->work, shop->primary, pass->chunk->channel, window.first,
                              (uint32_t)length_of(window), samples);
        }
        transforms_analyse(&shop->transforms, thread, samples, to, frames, c);
    }
    arena_free(&arena);
}

static void for_each_part(const Chunk* chunk, Task* task, bool reference)
{
    for (uint32_t i = 0; i < chunk->count; ++i) {
        ChunkReading pass = {chunk, &chunk->pieces[i], reference};
        work_share(chunk->shop->work, task, &pass, parts_of(pass.piece->frames, TASK_FRAMES));
    }
}

void signals_read_primary(const Chunk* chunk)
{
    const Problem* problem = &chunk->shop->problem;
    for (uint32_t t = 0; t < problem->target.frames; ++t) {
        problem->gains[t] = 1;
    }
    for_each_part(chunk, read_part, false);
}

void signals_read_reference(const Chunk* chunk)
{
    const int64_t hop = chunk->shop->transforms.geometry.hop;
    for (const Piece* piece = chunk->pieces; piece != chunk->pieces + chunk->count; ++piece) {
        const Range inner =
            widened((Range){piece->start.place / hop + 1, piece->end.place / hop}, -GUARD);
        for (int64_t t = piece->frames.first; t < piece->frames.end; ++t) {
            chunk->shop->problem.learns[t] = holds(inner, t + piece->shift);
        }
    }
    for_each_part(chunk, read_part, true);
}

static void render_part(void* context, uint32_t index, uint32_t thread)
{
    const ChunkReading* pass = context;
    const ChunkTools* shop = pass->chunk->shop;
    const Range hops = part_of(pass->piece->frames, TASK_FRAMES, index);
    transforms_synthesise(&shop->transforms, thread, &shop->problem.estimate, shop->problem.gains,
                          chunk_epoch(pass->chunk, pass->piece->epoch), hops,
                          pass->chunk->echo + hops.first * shop->transforms.geometry.hop);
}

void signals_render(Chunk* chunk)
{
    const int64_t hops = chunk->count ? chunk->pieces[chunk->count - 1].frames.end : 0;
    chunk->echo = ARENA_NEW(&chunk->arena, float, hops * chunk->shop->transforms.geometry.hop);
    if (work_has_memory(chunk->shop->work, &chunk->arena)) {
        for_each_part(chunk, render_part, false);
    }
}

void signals_echo(const Chunk* chunk, Range frames, float* samples)
{
    memset(samples, 0, (size_t)length_of(frames) * sizeof(float));
    for (const Piece* piece = chunk->pieces; piece != chunk->pieces + chunk->count; ++piece) {
        const Range common = overlap(frames, heard(chunk->shop, piece));
        const int64_t shift = piece->shift * chunk->shop->transforms.geometry.hop;
        for (int64_t n = common.first; n < common.end; ++n) {
            samples[n - frames.first] += chunk->echo[n - shift];
        }
    }
}
