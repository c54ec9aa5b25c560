/* Wires the parts: debleed/ places the recorders on one timeline, cuts that into chunks, and
 * separates the voices in each with the fits of hindsight/. docs/internals/bleed-engine.md has the
 * method. */
#include "dsp/offline/debleed.h"

#include "dsp/offline/debleed/schedule.h"
#include "dsp/offline/debleed/separation.h"
#include "dsp/offline/procedure.h"
#include "dsp/offline/writer.h"

static const double PLACED = 0.08; /* share of the time, with several recorders */

typedef struct {
    const DebleedJob* job;
    DebleedFindings* findings;
    Transforms transforms;
    Placement placements[MAX_TRACKS];
    Warp warps[MAX_TRACKS];
    ResultWriter writers[MAX_TRACKS];
    Table table;
    Census census;
} Debleeding;

static CleanStatus check(const DebleedJob* job)
{
    CleanStatus status = job->recorder_count <= MAX_TRACKS ? CLEAN_OK : CLEAN_BAD_CHANNELS;
    uint64_t microphones = 0;
    for (uint32_t r = 0; status == CLEAN_OK && r < job->recorder_count; ++r) {
        status = procedure_check(&job->recorders[r].recording, MAX_TRACKS, &job->options);
        microphones += job->recorders[r].recording.channels;
    }
    const bool counted = microphones >= 2 && microphones <= DEBLEED_MAX_MICROPHONES;
    return status == CLEAN_OK && !counted ? CLEAN_BAD_CHANNELS : status;
}

static void prepare(Debleeding* self, Arena* arena, Work* work)
{
    const CleanOptions* options = &self->job->options;
    Table* table = &self->table;
    self->transforms = transforms_make(arena, work, options->rate);
    for (uint32_t r = 0; r < self->job->recorder_count; ++r) {
        const Recorder* recorder = &self->job->recorders[r];
        self->warps[r] = warp_make(arena, tape_make(work, &recorder->recording, options->rate));
        self->writers[r] = writer_make(arena, work, &self->transforms, &recorder->recording,
                                       recorder->destination, options->suppress_db);
        for (uint32_t c = 0; c < recorder->recording.channels; ++c) {
            table->microphones[table->count++] =
                (TableMicrophone){.recorder = r, .warp = &self->warps[r], .channel = c};
        }
    }
}

/* One recorder's part of the table. */
typedef struct {
    const Table* table;
    const TableMicrophone* microphones;
} Seats;

static void read_bleed(const void* context, uint32_t channel, Range frames, float* samples)
{
    const Seats* seats = context;
    table_read_bleed(seats->table, &seats->microphones[channel], frames, samples);
}

static void write_chunk(Debleeding* self, Range written)
{
    const Table* table = &self->table;
    for (const TableMicrophone* m = table->microphones; m != table->microphones + table->count;
         ++m) {
        if (m->channel == 0) {
            const Seats seats = {table, m};
            const Range own = stretch_own(&m->stretch, written);
            writer_write(&self->writers[m->recorder], &(Estimate){read_bleed, &seats},
                         min_i64(own.end, (int64_t)m->warp->tape.recording->frames));
        }
    }
}

static void debleed_chunk(Debleeding* self, const Slot* slot, double done)
{
    Table* table = &self->table;
    for (TableMicrophone* m = table->microphones; m != table->microphones + table->count; ++m) {
        m->stretch = placement_stretch(&self->placements[m->recorder], slot->written.first);
    }
    if (table_lay(table, slot->window, slot->written)) {
        separate(table, &self->census, done);
        write_chunk(self, slot->written);
    }
    table_clear(table);
}

static void debleed_chunks(Debleeding* self, Arena* arena, Work* work)
{
    Table* table = &self->table;
    const Schedule schedule =
        schedule_make(arena, self->placements, self->job->recorder_count,
                      table_longest(&self->transforms, table->count), self->job->options.rate);
    table_make(table, arena, work, &self->transforms, schedule.longest);
    self->census = census_make(arena, table->count);
    const double from = work->done;
    for (uint32_t i = 0; i < schedule.count && work_has_memory(work, arena); ++i) {
        debleed_chunk(self, &schedule.slots[i], from + (1 - from) * schedule.slots[i].done);
    }
}

static void debleed_all(void* context, Work* work, Arena* arena)
{
    Debleeding* self = context;
    const DebleedJob* job = self->job;
    self->findings->leader =
        placements_find(arena, work, job, job->recorder_count > 1 ? PLACED : 0, self->placements);
    prepare(self, arena, work);
    if (work_has_memory(work, arena)) {
        debleed_chunks(self, arena, work);
    }
    for (uint32_t r = 0; r < job->recorder_count && work_has_memory(work, arena); ++r) {
        writer_write(&self->writers[r], NULL, (int64_t)job->recorders[r].recording.frames);
        self->findings->recorders[r] = placement_findings(&self->placements[r], job->options.rate);
    }
    if (work_goes_on(work)) {
        census_report(&self->census, self->findings);
    }
    work_advance(work, 1);
}

CleanStatus debleed_run(const DebleedJob* job, DebleedFindings* findings)
{
    *findings = (DebleedFindings){0};
    const CleanStatus refusal = check(job);
    Debleeding self = {.job = job, .findings = findings};
    return refusal != CLEAN_OK
               ? refusal
               : procedure_run(debleed_all, &self, job->options.threads, job->progress);
}
