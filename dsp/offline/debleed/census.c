/* What a fit has left of a leak cannot be told from the microphone's own sound. But that sound has
 * gaps, in time and in frequency, so the median over the leak's cells comes near. */
#include "dsp/offline/debleed/census.h"

enum {
    STRIDE = 7, /* frames from one that is counted to the next */
};

Census census_make(Arena* arena, uint32_t count)
{
    return (Census){ARENA_NEW(arena, LeakSums, count * count), count};
}

static void add_cells(LeakSums* sums, const ComplexLanes* leaked, const ComplexLanes* left)
{
    for (int lane = 0; lane < LANES; ++lane) {
        const float power = bin_power(leaked, lane);
        if (power > 0) {
            const float fall = 10 * log10f(power / bin_power(left, lane));
            sums->falls[lrintf(fmaxf(fminf(fall, CENSUS_DB), 0))] += (double)power;
            sums->leaked += (double)power;
        }
    }
}

void census_add(Census* self, const Table* table, uint32_t into, uint32_t from,
                const Subbands* left)
{
    const TableLeak* leak = table_leak(table, into, from);
    LeakSums* sums = &self->sums[into * self->count + from];
    sums->twinned += (leak->twins ? 1 : -1) * length_of(table->written);
    for (uint32_t g = 0; leak->heard && g < left->groups; ++g) {
        for (int64_t t = table->written.first; t < table->written.end; t += STRIDE) {
            add_cells(sums, subbands_at(&table->problem.estimate, g, t), subbands_at(left, g, t));
            sums->voice += (double)group_energy(subbands_at(&table->microphones[from].voice, g, t));
        }
    }
}

static int median_fall(const LeakSums* sums)
{
    int fall = 0;
    for (double sum = sums->falls[0]; fall < CENSUS_DB && sum < sums->leaked / 2;) {
        sum += sums->falls[++fall];
    }
    return fall;
}

void census_report(const Census* self, DebleedFindings* findings)
{
    for (uint32_t i = 0; i < self->count * self->count; ++i) {
        const LeakSums* sums = &self->sums[i];
        LeakFindings* leak = &findings->leaks[i / self->count][i % self->count];
        leak->twins = sums->twinned > 0 && i / self->count != i % self->count;
        leak->heard = sums->leaked > 0 && sums->voice > 0;
        if (leak->heard) {
            leak->before_db = 10 * log10(sums->leaked / sums->voice);
            leak->after_db = leak->before_db - median_fall(sums);
        }
    }
}
