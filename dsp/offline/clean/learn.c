/* Timing, edges and changes are the same in every band, so they are settled in the low bands,
 * which hold most of the evidence at a quarter of the cost. Only then are all bands fitted. */
#include "dsp/offline/clean/learn.h"

#include "dsp/offline/clean/edges.h"
#include "dsp/offline/clean/signals.h"
#include "dsp/offline/hindsight/change.h"
#include "dsp/offline/hindsight/curves.h"
#include "dsp/offline/hindsight/gains.h"
#include "dsp/offline/hindsight/presence.h"
#include "dsp/offline/hindsight/tracking.h"

#include <math.h>

enum {
    MOST_ROUNDS = 12,
    SPLITTINGS = 4, /* each may halve every epoch */
};
static const int FINAL_ROUNDS = 4;
static const double SUSPECT = 1.5; /* score of a change */

static const double SETTLED =
    0.003; /* share of the error that another step of the timing would save */

static void apply(Chunk* self)
{
    for (uint32_t e = 0; e < self->epochs; ++e) {
        if (length_of(chunk_epoch(self, e)) > 0) {
            response_apply(&self->shop->problem, &self->responses[e], chunk_epoch(self, e));
        }
    }
}

static void fit(Chunk* self)
{
    for (uint32_t e = 0; e < self->epochs; ++e) {
        if (length_of(chunk_epoch(self, e)) > 0) {
            response_fit(&self->shop->problem, &self->responses[e], chunk_epoch(self, e));
        }
    }
}

static void read_all(Chunk* self)
{
    chunk_lay_out(self);
    signals_read_primary(self);
    signals_read_reference(self);
}

/* Returns the share of the error that the steps are expected to save. */
static double step_curves(Chunk* self, bool levels)
{
    const Problem* problem = &self->shop->problem;
    double saved = 0;
    for (Piece* piece = self->pieces; piece != self->pieces + self->count; ++piece) {
        const Response* response = &self->responses[piece->epoch];
        saved += (double)length_of(piece->frames) *
                 (curves_retime(problem, response, piece->frames, &piece->timing) +
                  (levels ? curves_relevel(problem, response, piece->frames, &piece->level) : 0));
    }
    return saved / (double)self->pieces[self->count - 1].frames.end;
}

/* Fits the responses and the curves in turn. */
static void settle(Chunk* self, bool levels)
{
    double saved = 1;
    for (int round = 0; round < MOST_ROUNDS && saved > SETTLED; ++round) {
        fit(self);
        saved = step_curves(self, levels);
        signals_read_reference(self);
        apply(self);
    }
}

static void find_edges(Chunk* self)
{
    edges_find(self);
    signals_read_reference(self);
    apply(self);
}

/* Tries each epoch that is not yet known to be `whole`. Returns whether any was split. */
static bool split_epochs(Chunk* self, bool whole[MAX_EPOCHS])
{
    const ChunkTools* shop = self->shop;
    int64_t spare = shop->problem.target.frames - self->pieces[self->count - 1].frames.end;
    const uint32_t before = self->epochs;
    for (uint32_t i = self->count;
         i-- > 0 && self->epochs < MAX_EPOCHS && spare >= chunk_frames_of_split(shop);) {
        const uint32_t epoch = self->pieces[i].epoch;
        if (whole[epoch] || (i > 0 && self->pieces[i - 1].epoch == epoch)) {
            continue;
        }
        Response* later = &self->responses[self->epochs];
        *later = later->groups ? *later : response_make(&self->arena, &shop->problem, shop->groups);
        const int64_t frame = work_has_memory(shop->work, &self->arena)
                                  ? change_find(&shop->problem, &self->responses[epoch], later,
                                                chunk_epoch(self, epoch), SUSPECT)
                                  : 0;
        whole[epoch] = !frame;
        if (frame) {
            ++self->epochs;
            chunk_split(self, frame);
            spare -= chunk_frames_of_split(shop);
        }
    }
    return self->epochs > before;
}

static void drop_absent(Chunk* self)
{
    for (uint32_t e = 0; e < self->epochs; ++e) {
        const Range frames = chunk_epoch(self, e);
        if (length_of(frames) > 0 && !presence_test(&self->shop->problem, frames)) {
            chunk_drop(self, e);
        }
    }
}

static void find_structure(Chunk* self, double done)
{
    Work* work = self->shop->work;
    bool whole[MAX_EPOCHS] = {false};
    apply(self);
    fit(self);
    for (int pass = 0; pass <= SPLITTINGS && work_goes_on(work); ++pass) {
        settle(self, false);
        find_edges(self);
        settle(self, false);
        work_advance(work, (work->done + 2 * done) / 3);
        if (pass == SPLITTINGS || !split_epochs(self, whole) || !work_goes_on(work)) {
            break;
        }
        read_all(self);
        apply(self);
    }
    find_edges(self);
    if (self->epochs > 1) {
        drop_absent(self);
        read_all(self);
        apply(self);
    }
    if (self->count > 0) {
        settle(self, true); /* last, so that a step in the level has become an edge */
    }
}

static void fit_all_bands(Chunk* self, double done)
{
    ChunkTools* shop = self->shop;
    problem_narrow(&shop->problem, shop->groups);
    read_all(self);
    apply(self);
    for (int round = 0; round < FINAL_ROUNDS; ++round) {
        fit(self);
        for (uint32_t i = 0; i < self->count && round > 0; ++i) {
            const Range frames =
                overlap(self->pieces[i].frames, chunk_epoch(self, self->pieces[i].epoch));
            gains_fit(&shop->problem, frames);
            problem_weigh(&shop->problem, frames, false);
        }
        work_advance(shop->work,
                     shop->work->done + (done - shop->work->done) / (FINAL_ROUNDS + 1 - round));
    }
    for (uint32_t e = 0; e < self->epochs; ++e) {
        tracking_refine(&shop->problem, &self->responses[e], chunk_epoch(self, e));
    }
}

void learn_chunk(Chunk* chunk, double done)
{
    ChunkTools* shop = chunk->shop;
    problem_narrow(&shop->problem, shop->low_groups);
    if (chunk->count > 0 && work_goes_on(shop->work)) {
        read_all(chunk);
        drop_absent(chunk);
    }
    if (chunk->count > 0 && work_goes_on(shop->work)) {
        find_structure(chunk, (shop->work->done + done) / 2);
    }
    if (chunk->count > 0 && work_goes_on(shop->work)) {
        fit_all_bands(chunk, done);
        signals_render(chunk);
    }
    work_advance(shop->work, done);
}
