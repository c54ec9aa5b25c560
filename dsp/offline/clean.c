/* Wires the parts: sync/ finds the passages, clean/ lays them out in chunks, and hindsight/ learns
 * the path in each. docs/hindsight.md has the whole method. */
#include "dsp/offline/clean.h"

#include "dsp/base/bounds.h"
#include "dsp/offline/clean/findings.h"
#include "dsp/offline/clean/learn.h"
#include "dsp/offline/clean/plan.h"
#include "dsp/offline/clean/writer.h"

#include <math.h>
#include <stdlib.h>

static const double SHORTEST_S = 1;
static const double HIGHEST_HZ = 24000; /* above it the primary stays as it is */
static const double LOW_BANDS_HZ = 5900;

/* Shares of the time. */
static const double SKETCHED = 0.03;
static const double SYNCHRONISED = 0.1;

static bool has_channels(const Recording* recording)
{
    return recording->channels >= 1 && recording->channels <= CLEAN_MAX_CHANNELS;
}

CleanStatus clean_check(const CleanJob* job)
{
    const CleanOptions* options = &job->options;
    const double longest_s = CLEAN_MAX_HOURS * 3600.0;
    if (!(options->rate >= MIN_RATE && options->rate <= MAX_RATE)) {
        return CLEAN_BAD_RATE;
    }
    if (!has_channels(&job->primary) || !has_channels(&job->reference)) {
        return CLEAN_BAD_CHANNELS;
    }
    if (!(options->suppress_db >= 0 && options->suppress_db <= CLEAN_MAX_SUPPRESS_DB) ||
        options->threads > CLEAN_MAX_THREADS || options->offset_kind > OFFSET_FORCED ||
        !isfinite(options->offset_s)) {
        return CLEAN_BAD_OPTION;
    }
    const double frames = fmax((double)job->primary.frames, (double)job->reference.frames);
    return frames > longest_s * options->rate ? CLEAN_TOO_LONG : CLEAN_OK;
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

/* Each channel has its own path and timing. The one that hears most speaks for all. */
static void clean_chunk(const Alignment* alignment, const Plan* plan, uint32_t index,
                        Writer* writer, Tally* tally)
{
    Workshop* shop = writer->shop;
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
        writer_write(writer, chunks, written);
    }
    for (uint32_t c = 0; c < channels; ++c) {
        arena_free(&chunks[c].arena);
    }
}

static void clean_chunks(Arena* arena, const Alignment* alignment, Writer* writer, Tally* tally)
{
    Workshop* shop = writer->shop;
    shop->transforms = transforms_make(arena, shop->work, shop->rate);
    shop->groups = transforms_groups(&shop->transforms, HIGHEST_HZ);
    shop->low_groups = transforms_groups(&shop->transforms, LOW_BANDS_HZ);
    const Plan plan = plan_make(arena, shop, alignment);
    shop->problem = problem_make(arena, shop->work, &shop->transforms, shop->groups, plan.frames,
                                 shop->reference.tape.recording->channels);
    for (uint32_t i = 0; i < plan.count && work_has_memory(shop->work, arena); ++i) {
        clean_chunk(alignment, &plan, i, writer, tally);
    }
}

static void clean_all(const CleanJob* job, Work* work, Arena* arena, CleanFindings* findings)
{
    Alignment alignment = {0};
    findings->verdict = synchronise(job, work, arena, &alignment);
    Workshop shop = {.work = work,
                     .primary = &job->primary,
                     .rate = job->options.rate,
                     .reference =
                         warp_make(arena, tape_make(work, &job->reference, job->options.rate))};
    Writer writer = writer_make(arena, &shop, job->destination, job->options.suppress_db);
    Tally tally = tally_begin(&shop, findings);
    if (!work_has_memory(work, arena)) {
        return;
    }
    if (alignment.count > 0) {
        clean_chunks(arena, &alignment, &writer, &tally);
    } else {
        writer_write(&writer, NULL, (Range){0, (int64_t)job->primary.frames});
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
    static const CleanStatus STATUSES[] = {
        [WORK_OK] = CLEAN_OK,
        [WORK_NO_MEMORY] = CLEAN_NO_MEMORY,
        [WORK_READ_FAILED] = CLEAN_READ_FAILED,
        [WORK_WRITE_FAILED] = CLEAN_WRITE_FAILED,
        [WORK_CANCELLED] = CLEAN_CANCELLED,
    };
    *findings = (CleanFindings){.speed = 1};
    const CleanStatus refusal = clean_check(job);
    if (refusal != CLEAN_OK) {
        return refusal;
    }
    if (!fft_acquire()) {
        return CLEAN_NO_MEMORY;
    }
    Work work;
    Arena arena = {0};
    work_begin(&work, job->options.threads, job->progress);
    clean_all(job, &work, &arena, findings);
    arena_free(&arena);
    fft_release();
    return STATUSES[work.status];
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
        [CLEAN_BAD_CHANNELS] = "a recording has no channel, or more than 8",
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
