/* quell clean */
#include "host-test/cli/clean_options.h"
#include "host-test/cli/commands.h"
#include "host-test/cli/files/results.h"
#include "host-test/cli/files/spool.h"
#include "host-test/cli/report/alignment.h"
#include "host-test/cli/report/json.h"
#include "host-test/cli/text/terminal.h"

_Static_assert(2 * CLEAN_MAX_CHANNELS <= MAX_PICKS, "one file may hold both inputs");

typedef struct {
    const Options* options;
    Take take;
    Spool spools[INPUTS]; /* [TRACK_PRIMARY], [TRACK_REFERENCE] */
    CleanJob job;
    CleanFindings findings;
    Results results;
    Survey* survey;
    Block block;
    Error* error; /* for the core's calls back, which cannot return one */
    Warnings warnings;
} CleanCommand;

/* Everything that can be refused is refused here, before the work begins. */
static bool prepare(CleanCommand* cleaning, Arena* arena, Error* error)
{
    const Options* options = cleaning->options;
    Take* take = &cleaning->take;
    if (!clean_options_parse(options, &cleaning->job.options, error) ||
        !take_open(take, options, error)) {
        return false;
    }
    const Layout* layout = &take->layout;
    const Layout surveyed = {layout->rate, layout->primaries, 0};
    return results_open(&cleaning->results, take, options, error) &&
           spool_open(&cleaning->spools[TRACK_PRIMARY], &take->primary, layout->primaries,
                      layout->rate, CLEAN_MAX_HOURS, error) &&
           spool_open(&cleaning->spools[TRACK_REFERENCE], take_reference(take), layout->references,
                      layout->rate, CLEAN_MAX_HOURS, error) &&
           (cleaning->survey = survey_new(&surveyed, options->plot, arena, error));
}

static bool read_inputs(CleanCommand* cleaning, Error* error)
{
    Take* take = &cleaning->take;
    Spool* spools = cleaning->spools;
    const bool quiet = cleaning->options->quiet;
    const bool shared = !take->reference.name;
    if (!spools_fill(spools, shared ? INPUTS : 1, &take->primary, quiet, error) ||
        (!shared && !spools_fill(&spools[TRACK_REFERENCE], 1, &take->reference, quiet, error))) {
        return false;
    }
    spool_trim_to_lead(&spools[TRACK_PRIMARY], &take->primary);
    return true;
}

static bool write_frames(void* context, const float* kept, const float* removed, uint32_t count)
{
    CleanCommand* cleaning = context;
    Block* block = &cleaning->block;
    const uint32_t channels = cleaning->take.layout.primaries;
    bool good = true;
    for (uint32_t done = 0; good && done < count; done += block->frames) {
        results_fill(block, kept + (size_t)done * channels, removed + (size_t)done * channels,
                     count - done, channels);
        survey_block(cleaning->survey, block);
        good = results_write(&cleaning->results, block, TRACK_CLEANED, cleaning->error);
    }
    return good;
}

static bool clean(CleanCommand* cleaning, Error* error)
{
    const Spool* primary = &cleaning->spools[TRACK_PRIMARY];
    const Spool* reference = &cleaning->spools[TRACK_REFERENCE];
    const double rate = cleaning->take.layout.rate;
    ProgressBar progress =
        progress_begin("cleaning", rate, primary->recording.frames, cleaning->options->quiet);
    CleanJob* job = &cleaning->job;
    *job = (CleanJob){primary->recording,
                      reference->recording,
                      job->options,
                      {write_frames, cleaning},
                      {progress_report, &progress}};
    job->options.rate = rate;
    clean_options_hint(&job->options, &cleaning->take, (double)primary->first / rate);
    cleaning->error = error;

    const CleanStatus status = clean_run(job, &cleaning->findings);
    progress_end(&progress);
    if (status == CLEAN_WRITE_FAILED || !spool_check(primary, error) ||
        !spool_check(reference, error)) {
        return false;
    }
    return status == CLEAN_OK ||
           FAIL(error, "cannot clean '%s': %s", primary->name, clean_status_text(status));
}

static bool finish_files(CleanCommand* cleaning, Error* error)
{
    Results* results = &cleaning->results;
    const CleanFindings* findings = &cleaning->findings;
    return (findings->verdict == VERDICT_FOUND || sink_keep_original(&results->out, error)) &&
           results_finish(results, error) &&
           (!results->plot || alignment_plot(results->plot, cleaning->take.primary.name,
                                             cleaning->survey, findings, error)) &&
           outputs_commit(error);
}

static bool report(CleanCommand* cleaning, Error* error)
{
    Warnings* warnings = &cleaning->warnings;
    const Levels* levels = &cleaning->survey->levels;
    const Sink* out = &cleaning->results.out;
    take_warn(&cleaning->take, warnings);
    alignment_warn(&cleaning->findings, levels, warnings);
    results_warn(&cleaning->results, warnings);
    if (!cleaning->options->json && !cleaning->options->quiet) {
        summary_print_output(out, levels);
        alignment_print(&cleaning->findings, (double)out->frames / levels->layout.rate);
    }
    warnings_print(warnings);
    if (!cleaning->options->json) {
        return true;
    }
    json_t* root = summary_to_json(&(Summary){&cleaning->take, out, NULL, levels, warnings});
    alignment_to_json(&cleaning->findings, root);
    return print_json(root, error);
}

bool command_clean(const Options* options, Bundle* bundle, Error* error)
{
    (void)bundle;
    Arena arena = {0};
    CleanCommand* cleaning = ARENA_NEW(&arena, CleanCommand, 1);
    if (!cleaning) {
        return FAIL(error, OUT_OF_MEMORY);
    }
    cleaning->options = options;
    outputs_guard_signals();

    const bool done = prepare(cleaning, &arena, error) && read_inputs(cleaning, error) &&
                      clean(cleaning, error) && finish_files(cleaning, error) &&
                      report(cleaning, error);

    results_close(&cleaning->results);
    clean_findings_free(&cleaning->findings);
    survey_close(cleaning->survey);
    spool_close(&cleaning->spools[TRACK_PRIMARY]);
    spool_close(&cleaning->spools[TRACK_REFERENCE]);
    take_close(&cleaning->take);
    arena_free(&arena);
    return done;
}
