/* Least squares would as soon take a voice out of its own microphone, by way of another that hears
 * it too, and however faint the remnant there is. It is the levels that say whose voice it is. */
#include "dsp/offline/debleed/owners.h"

#include "dsp/offline/debleed/twins.h"

enum {
    TASK_FRAMES = 128,
};

static const float LEAD = 2; /* in power, since a room's ringing is about as loud everywhere */
static const float NO_POWER = 1e-18F;

typedef struct {
    const Table* table;
    const TableMicrophone* microphone;
    float doubt;
    double* logs; /* of each task's powers, summed */
} Revision;

/* A cell's share is one over the sum of the squared ratios of the others' powers to its own. */
static void mask_cell(const Table* table, uint32_t own, const RealLanes powers[], ComplexLanes* d)
{
    RealLanes rivals = {0};
    for (uint32_t m = 0; m < table->count; ++m) {
        for (int lane = 0; !table_leak(table, own, m)->twins && lane < LANES; ++lane) {
            const float ratio = fminf(powers[m].at[lane] / powers[own].at[lane], 1e9F);
            rivals.at[lane] += ratio * ratio;
        }
    }
    for (int lane = 0; lane < LANES; ++lane) {
        d->re[lane] /= 1 + rivals.at[lane];
        d->im[lane] /= 1 + rivals.at[lane];
    }
}

static bool is_loudest(const Table* table, uint32_t own, const float energies[])
{
    bool loudest = true;
    for (uint32_t m = 0; m < table->count; ++m) {
        loudest &= table_leak(table, own, m)->twins || energies[own] > LEAD * energies[m];
    }
    return loudest;
}

static void assign_part(void* context, uint32_t index, uint32_t thread)
{
    (void)thread;
    const Table* table = ((const Revision*)context)->table;
    const Range part = part_of(table->frames, TASK_FRAMES, index);
    float energies[TASK_FRAMES][MAX_TRACKS] = {{0}};
    for (uint32_t g = 0; g < table->heard.groups; ++g) {
        for (int64_t t = part.first; t < part.end; ++t) {
            RealLanes powers[MAX_TRACKS];
            table_powers(table, g, t, powers);
            for (uint32_t m = 0; m < table->count; ++m) {
                energies[t - part.first][m] += lanes_sum(&powers[m]);
                mask_cell(table, m, powers, subbands_at(&table->microphones[m].voice, g, t));
            }
        }
    }
    for (int64_t t = part.first; t < part.end; ++t) {
        for (uint32_t m = 0; m < table->count; ++m) {
            table->microphones[m].leads[t] =
                table->problem.learns[t] && is_loudest(table, m, energies[t - part.first]);
        }
    }
}

void owners_assign(const Table* table)
{
    for (uint32_t m = 0; m < table->count; ++m) {
        table_read(table, &table->microphones[m], &table->microphones[m].voice);
    }
    twins_find(table);
    work_share(table->problem.work, assign_part, &(Revision){.table = table},
               parts_of(table->frames, TASK_FRAMES));
}

/* A microphone that is digitally silent has no voice. */
static ComplexLanes gated(ComplexLanes s, const ComplexLanes* d, const ComplexLanes* bleed,
                          float doubt)
{
    for (int lane = 0; lane < LANES; ++lane) {
        const float power = bin_power(&s, lane);
        const float share = power / (power + doubt * bin_power(bleed, lane) + NO_POWER);
        s.re[lane] *= d->re[lane] != 0 ? share : 0;
        s.im[lane] *= d->re[lane] != 0 ? share : 0;
    }
    return s;
}

static void revise_part(void* context, uint32_t index, uint32_t thread)
{
    (void)thread;
    const Revision* self = context;
    const Table* table = self->table;
    const Range part = part_of(table->frames, TASK_FRAMES, index);
    float left[TASK_FRAMES] = {0};
    float lead[TASK_FRAMES] = {0};
    for (uint32_t g = 0; g < table->heard.groups; ++g) {
        for (int64_t t = part.first; t < part.end; ++t) {
            const ComplexLanes d = *subbands_at(&table->heard, g, t);
            ComplexLanes* s = subbands_at(&self->microphone->voice, g, t);
            ComplexLanes bleed = d;
            group_add(&bleed, -1, s);
            left[t - part.first] += group_energy(s);
            *s = gated(*s, &d, &bleed, self->doubt);
            lead[t - part.first] += group_energy(s) - group_energy(&bleed);
        }
    }
    for (int64_t t = part.first; t < part.end; ++t) {
        const bool learns = table->problem.learns[t];
        self->microphone->leads[t] = learns && lead[t - part.first] > 0;
        self->logs[index] += learns ? log((double)(left[t - part.first] + NO_POWER)) : 0;
    }
}

double owners_revise(const Table* table, const TableMicrophone* microphone, float doubt)
{
    const uint32_t tasks = parts_of(table->frames, TASK_FRAMES);
    Arena arena = {0};
    Revision pass = {table, microphone, doubt, ARENA_NEW(&arena, double, tasks)};
    double sum = 0;
    if (work_has_memory(table->problem.work, &arena)) {
        work_share(table->problem.work, revise_part, &pass, tasks);
        for (uint32_t i = 0; i < tasks; ++i) {
            sum += pass.logs[i];
        }
    }
    arena_free(&arena);
    return sum / (double)length_of(table->frames);
}
