/* quell render */
#include "host-test/cli/commands.h"
#include "host-test/cli/files/path_file.h"
#include "host-test/cli/files/results.h"
#include "host-test/cli/hosting.h"
#include "host-test/cli/pass.h"
#include "host-test/cli/plugins.h"
#include "host-test/cli/report/advice.h"
#include "host-test/cli/report/plot.h"
#include "host-test/cli/report/rack_summary.h"
#include "host-test/cli/report/summary.h"
#include "host-test/cli/text/terminal.h"

#include <stdlib.h>

/* The first of two passes ends once it has cancelled for this long. It is the opening that needs
 * its path, and what is learned an hour later may be another room's. */
static const double REHEARSAL_S = 30;

typedef struct {
    const Options* options;
    Arena* arena;
    JobId job;
    Take take;
    Rack rack;
    Pass pass;
    Survey* survey;
    Results results;
    Path path;         /* of an echo or feedback, once the take has ended */
    Output* path_file; /* or NULL */
    Warnings warnings;
} Render;

static bool check_rereadable(const Options* options, Error* error)
{
    for (uint32_t i = 0; options->two_pass && i < options->files.count; ++i) {
        if (input_names_pipe(options->files.items[i])) {
            return FAIL(error, "--two-pass reads '%s' twice, so it cannot be a pipe",
                        options->files.items[i]);
        }
    }
    return true;
}

static bool open_outputs(Render* render, Error* error)
{
    const Options* options = render->options;
    return results_open(&render->results, &render->take, options, error) &&
           (!options->save_path ||
            (render->path_file = path_file_open(options->save_path, options, error)));
}

static bool open_take(Render* render, Error* error)
{
    return render->job == JOB_ECHO ? take_open(&render->take, render->options, error)
                                   : take_open_alone(&render->take, render->options, error);
}

/* Everything that can be refused is refused here, before the work begins. */
static bool prepare(Render* render, Bundle* bundle, Error* error)
{
    const Options* options = render->options;
    return plugins_choose_job(options, &render->job, error) && check_rereadable(options, error) &&
           open_take(render, error) && open_outputs(render, error) &&
           rack_start(&render->rack, bundle, &render->take.layout, options, error) &&
           (render->survey = survey_new(&render->take.layout, options->plot, render->arena, error));
}

static ProgressBar show_progress(const Render* render, const char* label)
{
    const Take* take = &render->take;
    return progress_begin(label, take->layout.rate, source_length(&take->primary),
                          render->options->quiet);
}

static bool learn(Render* render, Error* error)
{
    Pass* pass = &render->pass;
    ProgressBar progress = show_progress(render, "learning");
    pass_begin(pass, &render->take, &render->rack, render->arena);
    double left = REHEARSAL_S * render->take.layout.rate;
    bool good = true;
    while (left > 0 && (good = pass_next(pass, error)) && pass->block.frames > 0) {
        left -= rack_cancels(&render->rack) ? pass->block.frames : 0;
        progress_update(&progress, pass->fed);
    }
    progress_end(&progress);
    return good;
}

/* It learns even with `adapt` off, which then freezes the second pass alone. */
static bool rehearse(Render* render, Error* error)
{
    Rack* rack = &render->rack;
    const float adapt = instance_get(rack->instances[0], "adapt");
    rack_set(rack, "adapt", 1);
    if (!learn(render, error) || !rack_rewind(rack, error)) {
        return false;
    }
    rack_set(rack, "adapt", adapt);
    take_close(&render->take);
    return open_take(render, error);
}

static bool clean(Render* render, Error* error)
{
    Pass* pass = &render->pass;
    ProgressBar progress = show_progress(render, "cleaning");
    pass_begin(pass, &render->take, &render->rack, render->arena);
    const Track shown =
        instance_get(render->rack.instances[0], "monitor") > 0 ? TRACK_REMOVED : TRACK_CLEANED;
    bool good = true;
    while (good && (good = pass_next(pass, error)) && pass->block.frames > 0) {
        survey_block(render->survey, &pass->block);
        good = results_write(&render->results, &pass->block, shown, error);
        progress_update(&progress, pass->fed);
    }
    progress_end(&progress);
    return good;
}

static bool finish_path(Render* render, Error* error)
{
    Instance* instance = render->rack.instances[0];
    const Layout layout = hosting_path_layout(instance->plugin, render->take.layout.rate);
    Path* path = &render->path;
    if (!hosting_get_path(instance, render->arena, path, error)) {
        return false;
    }
    if (render->path_file && path->length == 0) {
        WARN(&render->warnings, "empty-path", "no path was learned, so the saved one is empty");
    }
    return !render->path_file || path_file_write(render->path_file, &layout, path, error);
}

static bool draw(Render* render, Output* plot, Error* error)
{
    const char* name = render->take.primary.name;
    return render->job == JOB_ECHO ? plot_path(plot, name, render->survey, &render->path, error)
                                   : plot_removed(plot, name, render->survey, error);
}

static bool finish_files(Render* render, Error* error)
{
    Results* results = &render->results;
    const bool needs_path = render->job == JOB_ECHO || render->path_file;
    return results_finish(results, error) && (!needs_path || finish_path(render, error)) &&
           (!results->plot || draw(render, results->plot, error)) && outputs_commit(error);
}

static bool report(Render* render, Error* error)
{
    const Rack* rack = &render->rack;
    const Levels* levels = &render->survey->levels;
    const bool echo = render->job == JOB_ECHO;
    Warnings* warnings = &render->warnings;
    take_warn(&render->take, warnings);
    if (echo) {
        advise_render(render->survey, rack->instances[0], &render->path, warnings);
    } else {
        rack_advise(rack, levels, warnings);
    }
    results_warn(&render->results, warnings);

    const Summary summary = {&render->take, &render->results.out, rack->instances[0], levels,
                             warnings};
    if (!render->options->json && !render->options->quiet) {
        echo ? summary_print(&summary) : rack_summary_print(&summary, rack);
    }
    warnings_print(warnings);
    return !render->options->json || (echo ? summary_print_json(&summary, error)
                                           : rack_summary_print_json(&summary, rack, error));
}

bool command_render(const Options* options, Bundle* bundle, Error* error)
{
    Arena arena = {0};
    Render* render = calloc(1, sizeof *render); /* the pages of unused channels stay untouched */
    if (!render) {
        return FAIL(error, OUT_OF_MEMORY);
    }
    render->options = options;
    render->arena = &arena;
    outputs_guard_signals();

    const bool done = prepare(render, bundle, error) &&
                      (!options->two_pass || rehearse(render, error)) && clean(render, error) &&
                      finish_files(render, error) && report(render, error);

    results_close(&render->results);
    survey_close(render->survey);
    rack_free(&render->rack);
    take_close(&render->take);
    arena_free(&arena);
    free(render);
    return done;
}
