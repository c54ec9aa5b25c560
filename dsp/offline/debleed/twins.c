/* Where the levels cannot say whose a voice is, neither microphone is cleaned of the other. That is
 * so if the two hear most things about alike, or one hears all at a fixed share of the other. */
#include "dsp/offline/debleed/twins.h"

#include <stdlib.h>

enum {
    STRIDE = 5,    /* frames from one that is compared to the next */
    RANGE_DB = 48, /* of differences that are told apart, to each side */
    ALIKE_DB = 6,  /* to each side of 0 */
    COPY_DB = 1,   /* to each side of any difference */
};

static const double MOSTLY = 0.8; /* two unrelated noises are alike in 0.6 of their cells */
static const double ALWAYS = 0.97;

/* By how many dB one microphone is louder than another, where either is the loudest of all. */
typedef struct {
    double cells[2 * RANGE_DB + 1]; /* each counts by its amplitude */
} Differences;

typedef struct {
    const Table* table;
    Differences (*differences)[MAX_TRACKS]; /* [louder][other] */
} TwinSearch;

static void compare_cell(const TwinSearch* self, const RealLanes powers[], int lane)
{
    uint32_t loudest = 0;
    for (uint32_t m = 1; m < self->table->count; ++m) {
        loudest = powers[m].at[lane] > powers[loudest].at[lane] ? m : loudest;
    }
    const float power = powers[loudest].at[lane];
    for (uint32_t m = 0; m < self->table->count; ++m) {
        const long decibels = lrintf(fminf(10 * log10f(power / powers[m].at[lane]), RANGE_DB));
        self->differences[loudest][m].cells[RANGE_DB + decibels] += (double)sqrtf(power);
        self->differences[m][loudest].cells[RANGE_DB - decibels] += (double)sqrtf(power);
    }
}

static double share_near(const Differences* self, int centre, int reach)
{
    double near = 0;
    double all = 0;
    for (int decibels = -RANGE_DB; decibels <= RANGE_DB; ++decibels) {
        near += abs(decibels - centre) <= reach ? self->cells[RANGE_DB + decibels] : 0;
        all += self->cells[RANGE_DB + decibels];
    }
    return all > 0 ? near / all : 0;
}

static bool are_twins(const Differences* self)
{
    bool twins = share_near(self, 0, ALIKE_DB) > MOSTLY;
    for (int centre = COPY_DB + 1 - RANGE_DB; centre + COPY_DB < RANGE_DB; ++centre) {
        twins |= share_near(self, centre, COPY_DB) > ALWAYS;
    }
    return twins;
}

void twins_find(const Table* table)
{
    Arena arena = {0};
    const TwinSearch self = {table, arena_take(&arena, table->count * sizeof *self.differences)};
    const uint32_t groups = transforms_groups(table->problem.transforms, LOW_BANDS_HZ);
    for (uint32_t g = 0; g < groups && work_has_memory(table->problem.work, &arena); ++g) {
        for (int64_t t = table->frames.first; t < table->frames.end; t += STRIDE) {
            RealLanes powers[MAX_TRACKS];
            table_powers(table, g, t, powers);
            for (int lane = 0; lane < LANES; ++lane) {
                compare_cell(&self, powers, lane);
            }
        }
    }
    for (uint32_t i = 0; self.differences && i < table->count * table->count; ++i) {
        const uint32_t into = i / table->count;
        const uint32_t from = i % table->count;
        table->leaks[i].twins = into == from || are_twins(&self.differences[into][from]);
    }
    arena_free(&arena);
}
