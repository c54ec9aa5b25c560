/* quell render */
#include "dsp/base/settings.h"
#include "host-test/cli/commands.h"
#include "host-test/cli/files/path_file.h"
#include "host-test/cli/files/results.h"
#include "host-test/cli/hosting.h"
#include "host-test/cli/pass.h"
#include "host-test/cli/report/advice.h"
#include "host-test/cli/report/plot.h"
#include "host-test/cli/report/summary.h"
#include "host-test/cli/text/terminal.h"

/* The first of two passes ends once it has cancelled for this long. It is the opening that needs
 * its path, and what is learned an hour later may be another room's. */
static const double REHEARSAL_S = 30;

typedef struct {
    const Options* options;
    Arena* arena;
    Take take;
    Instance* instance;
    Pass pass;
    Survey* survey;
    Results results;
    Path path;         /* once the take has ended */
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

/* Everything that can be refused is refused here, before the work begins. */
static bool prepare(Render* render, Bundle* bundle, Error* error)
{
    const Options* options = render->options;
    if (!check_rereadable(options, error) || !take_open(&render->take, options, error)) {
        return false;
    }
    const Layout layout = take_plugin_layout(&render->take);
    return open_outputs(render, error) &&
           (render->instance = hosting_start(bundle, &layout, options, error)) &&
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
    pass_begin(pass, &render->take, render->instance);
    double left = REHEARSAL_S * render->take.layout.rate;
    bool good = true;
    while (left > 0 && (good = pass_next(pass, error)) && pass->block.frames > 0) {
        left -=
            instance_get(render->instance, "status") == STATUS_CANCELLING ? pass->block.frames : 0;
        progress_update(&progress, pass->fed);
    }
    progress_end(&progress);
    return good;
}

/* It learns even with `adapt` off, which then freezes the second pass alone. */
static bool rehearse(Render* render, Error* error)
{
    Instance* instance = render->instance;
    const float adapt = instance_get(instance, "adapt");
    instance_set(instance, "adapt", 1);
    Path path;
    if (!learn(render, error) || !pass_end(&render->pass, render->arena, &path, error)) {
        return false;
    }
    instance_set(instance, "adapt", adapt);
    take_close(&render->take);
    return hosting_set_path(instance, &path, error) &&
           take_open(&render->take, render->options, error);
}

static bool clean(Render* render, Error* error)
{
    Pass* pass = &render->pass;
    ProgressBar progress = show_progress(render, "cleaning");
    pass_begin(pass, &render->take, render->instance);
    const Track shown =
        instance_get(render->instance, "monitor") > 0 ? TRACK_REMOVED : TRACK_CLEANED;
    bool good = true;
    while (good && (good = pass_next(pass, error)) && pass->block.frames > 0) {
        survey_block(render->survey, &pass->block);
        good = results_write(&render->results, &pass->block, shown, error);
        progress_update(&progress, pass->fed);
    }
    progress_end(&progress);
    return good;
}

static bool finish_files(Render* render, Error* error)
{
    Results* results = &render->results;
    const Layout layout = take_plugin_layout(&render->take);
    Path* path = &render->path;
    if (!results_finish(results, error) || !pass_end(&render->pass, render->arena, path, error)) {
        return false;
    }
    if (render->path_file && path->length == 0) {
        WARN(&render->warnings, "empty-path", "no path was learned, so the saved one is empty");
    }
    return (!render->path_file || path_file_write(render->path_file, &layout, path, error)) &&
           (!results->plot ||
            plot_path(results->plot, render->take.primary.name, render->survey, path, error)) &&
           outputs_commit(error);
}

static bool report(Render* render, Error* error)
{
    Warnings* warnings = &render->warnings;
    take_warn(&render->take, warnings);
    advise_render(render->survey, render->instance, &render->path, warnings);
    results_warn(&render->results, warnings);

    const Summary summary = {&render->take, &render->results.out, render->instance,
                             &render->survey->levels, warnings};
    if (!render->options->json && !render->options->quiet) {
        summary_print(&summary);
    }
    warnings_print(warnings);
    return !render->options->json || summary_print_json(&summary, error);
}

bool command_render(const Options* options, Bundle* bundle, Error* error)
{
    Arena arena = {0};
    Render* render = ARENA_NEW(&arena, Render, 1);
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
    instance_free(render->instance);
    take_close(&render->take);
    arena_free(&arena);
    return done;
}
