/* For each kind of cut, the two edges of a seam first move as one, as a skip or a change of path
 * has them, and then each by itself, as a pause has them. Every search goes from coarse to fine. */
#include "dsp/offline/clean/edges.h"

#include "dsp/offline/clean/seam.h"

#include <math.h>

static const int64_t FIRST_STEPS = 12;
static const int64_t FINER = 4;

/* Cost that a gap, an overlap, or an end short of the limit must save, being less likely. */
static const double RELUCTANCE = 40;

typedef struct {
    Chunk* chunk;
    Edge (*found)[2]; /* [pieces], start and end */
} EdgeSearch;

static void move_all(Seam* seam, SeamSide* sides, int count, Gate gate)
{
    for (int i = 0; i < count; ++i) {
        seam_move(seam, &sides[i], gate);
    }
}

/* The best of places that lie `step` apart, for edges that are as soft. The end is one of them. */
static int64_t best_of(Seam* seam, SeamSide* sides, int count, Range places, int64_t step)
{
    double lowest = HUGE_VAL;
    int64_t best = places.first;
    for (int64_t place = places.first; place < places.end + step; place += step) {
        move_all(seam, sides, count, (Gate){min_i64(place, places.end), step - 1});
        const double cost = seam_cost(seam);
        best = cost < lowest ? sides->gate.place : best;
        lowest = fmin(cost, lowest);
    }
    return best;
}

/* Leaves the sides at the best place, or where they were if that saves no more than `least`. */
static void scan(Seam* seam, SeamSide* sides, int count, Range places, double least)
{
    const Gate was = sides->gate;
    const double before = seam_cost(seam);
    int64_t step = length_of(places) / FIRST_STEPS + 1;
    int64_t best = best_of(seam, sides, count, places, step);
    while (step > 1) {
        const Range near = overlap(widened((Range){best, best}, step + step / 4), places);
        step = (step + FINER - 1) / FINER;
        best = best_of(seam, sides, count, near, step);
    }
    move_all(seam, sides, count, (Gate){best, 0});
    if (before - seam_cost(seam) <= least) {
        move_all(seam, sides, count, was);
    }
}

/* Where the piece's end, or its start, may lie. */
static Range places_of(const Piece* piece, bool end)
{
    return end ? (Range){piece->core.end, piece->limits.end}
               : (Range){piece->limits.first, piece->core.first};
}

static double settle_seam(Seam* seam, const Range places[2])
{
    SeamSide* sides = seam->sides;
    const Range common = overlap(places[0], places[1]);
    const bool joint = sides[0].piece && sides[1].piece && length_of(common) > 0;
    if (joint) {
        scan(seam, sides, 2, shifted(common, -seam->origin), -HUGE_VAL);
    }
    for (int i = 0; i < 2; ++i) {
        if (sides[i].piece) {
            const Range own = shifted(places[i], -seam->origin);
            if (!joint) {
                seam_move(seam, &sides[i], (Gate){i ? own.first : own.end, 0});
            }
            scan(seam, &sides[i], 1, own, RELUCTANCE);
        }
    }
    return seam_cost(seam);
}

static void search_seam(const EdgeSearch* search, uint32_t thread, const Piece* before,
                        const Piece* after)
{
    const Chunk* chunk = search->chunk;
    const Range places[2] = {places_of(before ? before : after, before),
                             places_of(after ? after : before, !after)};
    const Range all = {min_i64(places[0].first, places[1].first),
                       max_i64(places[0].end, places[1].end)};
    Arena arena = {0};
    Seam seam;
    const bool open = seam_open(&seam, &arena, chunk, thread, before, after, all);
    double lowest = HUGE_VAL;
    for (Cut cut = CUT_AT_MICROPHONE; open && cut <= CUT_AT_PLAYER; ++cut) {
        seam_reset(&seam, cut);
        const double cost = settle_seam(&seam, places);
        for (int i = 0; i < 2 && cost < lowest - RELUCTANCE; ++i) {
            const SeamSide* side = &seam.sides[i];
            if (side->piece) {
                search->found[side->piece - chunk->pieces][1 - i] =
                    (Edge){seam.origin + side->gate.place, cut};
            }
        }
        lowest = cost;
    }
    arena_free(&arena);
}

/* Task i has the seam before piece i, which is two seams if the pieces lie far apart. */
static void search_before(void* context, uint32_t index, uint32_t thread)
{
    const EdgeSearch* search = context;
    const Piece* before = index > 0 ? &search->chunk->pieces[index - 1] : NULL;
    const Piece* after = index < search->chunk->count ? &search->chunk->pieces[index] : NULL;
    if (before && after && before->limits.end > after->limits.first) {
        search_seam(search, thread, before, after);
        return;
    }
    if (before) {
        search_seam(search, thread, before, NULL);
    }
    if (after) {
        search_seam(search, thread, NULL, after);
    }
}

void edges_find(Chunk* chunk)
{
    Work* work = chunk->shop->work;
    Arena arena = {0};
    EdgeSearch search = {chunk, arena_take(&arena, chunk->count * sizeof *search.found)};
    if (work_has_memory(work, &arena)) {
        work_share(work, search_before, &search, chunk->count + 1);
    }
    for (uint32_t i = 0; i < chunk->count && work_goes_on(work); ++i) {
        chunk->pieces[i].start = search.found[i][0];
        chunk->pieces[i].end = search.found[i][1];
    }
    arena_free(&arena);
}
