/* Every window meets the whole reference, by overlap-save on the rows of levels. This is the only
 * cost that grows with the product of the two lengths, and it is a few percent at three hours. */
#include "dsp/offline/sync/candidates.h"

#include "dsp/base/numbers.h"
#include "dsp/base/spectrum.h"
#include "dsp/offline/frames.h"

#include <string.h>

enum {
    WINDOW = 160, /* hops, some 4 s: 2% of speed moves its ends by less than two */
    STRIDE = WINDOW / 2,
    SIZE = 1024,
    GROUPS = GROUPS_OF(SIZE),
    VALID = SIZE - WINDOW, /* places of the window in a block of the reference */
    BATCH = 4,             /* windows that meet a block while it is in the cache */
    PEAK_WIDTH = 6,        /* hops, within which two matches are one */
};

static const float STEEPEST_DB = 12; /* a rise out of silence says no more than a modest one */
static const float COMMON = 0.7F;    /* of the bands' mean rise is taken out: any onset has it */
static const double FAVOUR = 0.2;
static const double FAVOUR_S = 1.5;

typedef struct {
    ComplexLanes bands[SKETCH_BANDS][GROUPS];
    float scale[SIZE]; /* one over the norm of the window that begins here */
} LevelBlock;

typedef struct {
    const Sketch *primary, *reference;
    double hint_s;
    Candidates* found;
    LevelBlock* blocks; /* the first begins a window before the reference */
    uint32_t block_count;
    Spectrum spectra[MAX_THREADS];
    LevelBlock* windows[MAX_THREADS]; /* [BATCH] */
} LevelSearch;

double candidates_favour(double distance_s)
{
    return 1 + FAVOUR / (1 + fabs(distance_s) / FAVOUR_S);
}

static void take_rises(const Sketch* sketch, int64_t hop, float rises[SKETCH_BANDS])
{
    memset(rises, 0, SKETCH_BANDS * sizeof(float));
    if (hop < 2 || hop + 1 >= sketch->hops) {
        return;
    }
    int8_t(*rows)[SKETCH_BANDS] = sketch->levels + hop;
    float mean = 0;
    for (uint32_t b = 0; b < SKETCH_BANDS; ++b) {
        const int rise = rows[1][b] + rows[0][b] - rows[-1][b] - rows[-2][b];
        rises[b] = clampf((float)rise / 2, -STEEPEST_DB, STEEPEST_DB);
        mean += rises[b] / SKETCH_BANDS;
    }
    for (uint32_t b = 0; b < SKETCH_BANDS; ++b) {
        rises[b] -= COMMON * mean;
    }
}

/* Transforms `count` hops from `first` on, in `direction` 1 or -1. */
static void transform(const Spectrum* spectrum, const Sketch* sketch, int64_t first, int direction,
                      uint32_t count, LevelBlock* to)
{
    float rises[SIZE][SKETCH_BANDS] = {{0}};
    double energy[SIZE + 1] = {0};
    for (uint32_t n = 0; n < count; ++n) {
        take_rises(sketch, first + direction * (int64_t)n, rises[n]);
    }
    for (uint32_t b = 0; b < SKETCH_BANDS; ++b) {
        for (uint32_t n = 0; n < SIZE; ++n) {
            spectrum->samples[n] = rises[n][b];
            energy[n + 1] += (double)(rises[n][b] * rises[n][b]);
        }
        spectrum_forward(spectrum, SIZE, to->bands[b], 1);
    }
    for (uint32_t n = 0; n < SIZE; ++n) {
        energy[n + 1] += energy[n];
    }
    for (uint32_t n = 0; n < VALID; ++n) {
        to->scale[n] = (float)(1 / sqrt(energy[n + WINDOW] - energy[n] + WINDOW * SKETCH_BANDS));
    }
}

static void transform_block(void* context, uint32_t index, uint32_t thread)
{
    const LevelSearch* self = context;
    transform(&self->spectra[thread], self->reference, (int64_t)index * VALID - WINDOW, 1, SIZE,
              &self->blocks[index]);
}

/* It takes the place of a lesser one on the same peak, or else of the least. */
static void offer(Candidate best[CANDIDATES], Candidate candidate, double width_s)
{
    uint32_t place = 0;
    while (place < CANDIDATES - 1 && fabs(best[place].offset_s - candidate.offset_s) > width_s) {
        ++place;
    }
    if (candidate.score > best[place].score) {
        for (; place > 0 && candidate.score > best[place - 1].score; --place) {
            best[place] = best[place - 1];
        }
        best[place] = candidate;
    }
}

static int64_t window_start(int64_t window)
{
    return window * STRIDE + (STRIDE - WINDOW) / 2;
}

static void match(const LevelSearch* self, const Spectrum* spectrum, const LevelBlock* reversed,
                  int64_t window, uint32_t index)
{
    const LevelBlock* block = &self->blocks[index];
    Candidate* best = self->found->best[window];
    ComplexLanes sum[GROUPS] = {0};
    spectrum->kernels->add_spectra(reversed->bands[0], block->bands[0], SKETCH_BANDS, sum, GROUPS);
    spectrum_inverse(spectrum, SIZE, sum, 1);
    const double hop_s = self->primary->hop_s;
    const int64_t first = (int64_t)index * VALID - WINDOW - window_start(window);
    const float scale = reversed->scale[0] / SIZE;
    for (uint32_t n = 0; n < VALID; ++n) {
        const double score = (double)(spectrum->samples[n + WINDOW - 1] * block->scale[n] * scale);
        if (score * (1 + FAVOUR) > (double)best[CANDIDATES - 1].score) {
            const double offset_s = (double)(first + n) * hop_s;
            const double favoured = score * candidates_favour(offset_s - self->hint_s);
            offer(best, (Candidate){offset_s, (float)favoured}, PEAK_WIDTH * hop_s);
        }
    }
}

static void match_batch(void* context, uint32_t index, uint32_t thread)
{
    const LevelSearch* self = context;
    const Spectrum* spectrum = &self->spectra[thread];
    const Range batch = part_of((Range){0, self->found->count}, BATCH, index);
    for (int64_t w = batch.first; w < batch.end; ++w) {
        transform(spectrum, self->primary, window_start(w) + WINDOW - 1, -1, WINDOW,
                  &self->windows[thread][w % BATCH]);
    }
    for (uint32_t block = 0; block < self->block_count; ++block) {
        for (int64_t w = batch.first; w < batch.end; ++w) {
            match(self, spectrum, &self->windows[thread][w % BATCH], w, block);
        }
    }
}

Candidates candidates_find(Arena* arena, Work* work, const Sketch* primary, const Sketch* reference,
                           double hint_s)
{
    Candidates found = {.count = primary->hops / STRIDE + 1, .stride_s = STRIDE * primary->hop_s};
    found.best = arena_take(arena, found.count * sizeof *found.best);
    LevelSearch search = {primary, reference, hint_s, &found,
                          .block_count = divide_up(reference->hops + WINDOW, VALID)};
    Arena scratch = {0};
    search.blocks = ARENA_NEW(&scratch, LevelBlock, search.block_count);
    for (uint32_t t = 0; t < work->threads; ++t) {
        search.spectra[t] = spectrum_make(&scratch, SIZE, work->isa);
        search.windows[t] = ARENA_NEW(&scratch, LevelBlock, BATCH);
    }
    if (work_has_memory(work, arena) && work_has_memory(work, &scratch)) {
        work_share(work, transform_block, &search, search.block_count);
        work_share(work, match_batch, &search, divide_up(found.count, BATCH));
    }
    arena_free(&scratch);
    return found;
}
