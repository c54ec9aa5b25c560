/* Wires the parts: sync/ finds the passages, clean/ lays them out in chunks, and hindsight/ learns
 * the path in each. docs/internals/hindsight.md has the whole method. */
#include "dsp/offline/clean.h"

#include "dsp/offline/clean/findings.h"
#include "dsp/offline/clean/learn.h"
#include "dsp/offline/clean/plan.h"
#include "dsp/offline/clean/signals.h"
#include "dsp/offline/procedure.h"
#include "dsp/offline/writer.h"

#include <math.h>
#include <stdlib.h>

static const double SHORTEST_S = 1;

/* Shares of the time. */
static const double SKETCHED = 0.03;
static const double SYNCHRONISED = 0.1;

typedef struct {
    const CleanJob* job;
    CleanFindings* findings;
} Cleaning;

CleanStatus clean_check(const CleanJob* job)
{
    const CleanStatus status = procedure_check(&job->primary, CLEAN_MAX_CHANNELS, &job->options);
    return status != CLEAN_OK ? status
                              : procedure_check(&job->reference, CLEAN_MAX_CHANNELS, &job->options);
}

static CleanVerdict synchronise(const CleanJob* job, Work* work, Arena* arena, Alignment* alignment)
{
    const CleanOptions* options = &job->options;
    const double primary_s = (double)job->primary.frames / options->rate;
    const double reference_s = (double)job->reference.frames / options->rate;
    const bool overlaps = options->offset_s < reference_s && -options->offset_s < primary_s;
    const SyncHint hint = {options->offset_kind != OFFSET_UNKNOWN && overlaps ? options->offset_s
                                                                              : 0,
                           options->offset_kind != OFFSET_UNKNOWN && overlaps,
                           options->offset_kind == OFFSET_FORCED, SYNCHRONISED};
    if (fmin(primary_s, reference_s) < SHORTEST_S) {
        return VERDICT_TOO_SHORT;
    }
    if (hint.forced && !overlaps) {
        return VERDICT_NO_OVERLAP;
    }
    Arena sketches = {0};
    const Sketch primary = sketch_make(&sketches, work, &job->primary, options->rate);
    const Sketch reference = sketch_make(&sketches, work, &job->reference, options->rate);
    work_advance(work, SKETCHED);
    CleanVerdict verdict = VERDICT_NO_MATCH;
    if (work_goes_on(work)) {
        verdict = sketch_is_silent(&primary)     ? VERDICT_SILENT_PRIMARY
                  : sketch_is_silent(&reference) ? VERDICT_SILENT_REFERENCE
                                                 : VERDICT_FOUND;
    }
    if (verdict == VERDICT_FOUND) {
        *alignment = sync_find(arena, work, &primary, &reference, hint);
    }
    arena_free(&sketches);
    return verdict;
}

static int64_t frames_heard(const Chunk* chunk)
{
    int64_t frames = 0;
    for (uint32_t i = 0; i < chunk->count; ++i) {
        frames += chunk->pieces[i].end.place - chunk->pieces[i].start.place;
    }
    return frames;
}

static void read_echo(const void* chunks, uint32_t channel, Range frames, float* samples)
{
    signals_echo((const Chunk*)chunks + channel, frames, samples);
}

/* Each channel has its own path and timing. The one that hears most speaks for all. */
static void clean_chunk(ChunkTools* shop, const Alignment* alignment, const Plan* plan,
                        uint32_t index, ResultWriter* writer, FindingsDraft* tally)
{
    const uint32_t channels = shop->primary->channels;
    const Range written = {plan->cuts[index], plan->cuts[index + 1]};
    Chunk chunks[CLEAN_MAX_CHANNELS] = {0};
    const Chunk* fullest = chunks;
    for (uint32_t c = 0; c < channels && work_goes_on(shop->work); ++c) {
        const double share = (index + (c + 1.0) / channels) / plan->count;
        chunks[c] = chunk_make(shop, c, alignment, plan_window(plan, index));
        learn_chunk(&chunks[c], SYNCHRONISED + (1 - SYNCHRONISED) * share);
        fullest = frames_heard(&chunks[c]) > frames_heard(fullest) ? &chunks[c] : fullest;
    }
    if (work_goes_on(shop->work)) {
        tally_add(tally, fullest, written);
        writer_write(writer, &(Estimate){read_echo, chunks}, written.end);
    }
    for (uint32_t c = 0; c < channels; ++c) {
        arena_free(&chunks[c].arena);
    }
}

static void clean_chunks(Arena* arena, ChunkTools* shop, const Alignment* alignment,
                         ResultWriter* writer, FindingsDraft* tally)
{
    shop->transforms = transforms_make(arena, shop->work, shop->rate);
    shop->groups = transforms_groups(&shop->transforms, HIGHEST_HZ);
    shop->low_groups = transforms_groups(&shop->transforms, LOW_BANDS_HZ);
    const Plan plan = plan_make(arena, shop, alignment);
    shop->problem = problem_make(arena, shop->work, &shop->transforms, shop->groups, plan.frames,
                                 shop->reference.tape.recording->channels);
    for (uint32_t i = 0; i < plan.count && work_has_memory(shop->work, arena); ++i) {
        clean_chunk(shop, alignment, &plan, i, writer, tally);
    }
}

static void clean_all(void* context, Work* work, Arena* arena)
{
    const CleanJob* job = ((Cleaning*)context)->job;
    CleanFindings* findings = ((Cleaning*)context)->findings;
    Alignment alignment = {0};
    findings->verdict = synchronise(job, work, arena, &alignment);
    ChunkTools shop = {.work = work,
                       .primary = &job->primary,
                       .rate = job->options.rate,
                       .reference =
                           warp_make(arena, tape_make(work, &job->reference, job->options.rate))};
    ResultWriter writer = writer_make(arena, work, &shop.transforms, &job->primary,
                                      job->destination, job->options.suppress_db);
    FindingsDraft tally = tally_begin(&shop, findings);
    if (!work_has_memory(work, arena)) {
        return;
    }
    if (alignment.count > 0) {
        clean_chunks(arena, &shop, &alignment, &writer, &tally);
    } else {
        writer_write(&writer, NULL, (int64_t)job->primary.frames);
    }
    tally_end(&tally);
    if (writer.before > 0) {
        findings->reduction_db =
            10 * log10(writer.before / fmax(writer.after, 1e-15 * writer.before));
    } else if (findings->verdict == VERDICT_FOUND) {
        findings->verdict = VERDICT_NO_MATCH;
    }
    work_advance(work, 1);
}

CleanStatus clean_run(const CleanJob* job, CleanFindings* findings)
{
    *findings = (CleanFindings){.speed = 1};
    const CleanStatus refusal = clean_check(job);
    return refusal != CLEAN_OK ? refusal
                               : procedure_run(clean_all, &(Cleaning){job, findings},
                                               job->options.threads, job->progress);
}

void clean_findings_free(CleanFindings* findings)
{
    free(findings->passages);
    free(findings->points);
    *findings = (CleanFindings){0};
}

const char* clean_status_text(CleanStatus status)
{
    static const char* const texts[] = {
        [CLEAN_OK] = "no error",
        [CLEAN_BAD_RATE] = "the sample rate is not between 8000 and 192000 Hz",
        [CLEAN_BAD_CHANNELS] = "there are too few channels, or too many",
        [CLEAN_BAD_OPTION] = "the offset, the suppression or the number of threads is out of range",
        [CLEAN_TOO_LONG] = "a recording is longer than 6 hours",
        [CLEAN_NO_MEMORY] = "out of memory",
        [CLEAN_READ_FAILED] = "a recording could not be read",
        [CLEAN_WRITE_FAILED] = "the result could not be written",
        [CLEAN_CANCELLED] = "cancelled",
    };
    return texts[status];
}

const char* clean_verdict_text(CleanVerdict verdict)
{
    static const char* const texts[] = {
        [VERDICT_FOUND] = "the reference was found",
        [VERDICT_SILENT_PRIMARY] = "the primary is silent",
        [VERDICT_SILENT_REFERENCE] = "the reference is silent",
        [VERDICT_TOO_SHORT] = "a recording is shorter than a second",
        [VERDICT_NO_OVERLAP] = "at that offset the recordings have no time in common",
        [VERDICT_NO_MATCH] = "nothing of the reference is heard in the primary",
    };
    return texts[verdict];
}
