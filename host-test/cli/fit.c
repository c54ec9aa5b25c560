/* quell fit */
#include "dsp/offline/fit.h"
#include "dsp/base/settings.h"
#include "host-test/cli/commands.h"
#include "host-test/cli/controls.h"
#include "host-test/cli/files/path_file.h"
#include "host-test/cli/report/advice.h"
#include "host-test/cli/report/json.h"
#include "host-test/cli/text/terminal.h"
#include "plugin/state/state.h"

#include <string.h>

/* With fewer frames to a tap, the fit takes out a tenth or more of any signal, echo or not. */
static const double FRAMES_PER_TAP = 10;

typedef struct {
    const Options* options;
    Arena* arena;
    Take take;
    FitProblem problem;
    TrackDelay delay; /* of the reference */
    Fit* fit;
    FitResult result;
    Survey* survey;
    Block block;
    Output* output;
    Warnings warnings;
} Fitting;

static bool takes_control(const char* symbol)
{
    return strcmp(symbol, "order") == 0 || strcmp(symbol, "delay") == 0 ||
           strcmp(symbol, "regularization") == 0 || strcmp(symbol, "forgetting") == 0;
}

static bool check_choices(const Choices* choices, const Plugin* plugin, Error* error)
{
    for (uint32_t i = 0; i < plugin->control_count; ++i) {
        const char* symbol = plugin->controls[i].symbol;
        if (!isnan(choices->values[i]) && !takes_control(symbol)) {
            return FAIL(error,
                        "a fit has no %s: it takes order, delay, regularization and forgetting",
                        symbol);
        }
    }
    return true;
}

static double chosen(const Choices* choices, const Plugin* plugin, const char* symbol,
                     double fallback)
{
    const float value = choices_get(choices, plugin, symbol);
    return isnan(value) ? fallback : (double)value;
}

/* The plugin is not run: it only says what values its controls take. */
static bool pose_problem(Fitting* fitting, Bundle* bundle, Error* error)
{
    const Options* options = fitting->options;
    const Layout* layout = &fitting->take.layout;
    const Plugin* plugin = bundle_plugin(bundle, 1, 1, error);
    Choices choices;
    if (!plugin || !choices_from_options(&choices, plugin, options, error) ||
        !check_choices(&choices, plugin, error)) {
        return false;
    }
    const Settings settings = {.forgetting = chosen(&choices, plugin, "forgetting", 1)};
    fitting->problem = (FitProblem){
        .primaries = layout->primaries,
        .references = layout->references,
        .order = (uint32_t)chosen(&choices, plugin, "order", DEFAULT_SETTINGS.order),
        .lambda = settings_lambda(&settings, layout->rate),
        .regularization =
            chosen(&choices, plugin, "regularization", DEFAULT_SETTINGS.regularization),
    };
    fitting->delay.frames =
        (uint32_t)lround(chosen(&choices, plugin, "delay", 0) * layout->rate / 1000);
    fitting->delay.channels = layout->references;
    fitting->delay.ring =
        ARENA_NEW(fitting->arena, float, layout->references * fitting->delay.frames);
    return !options->lambda || lambda_parse(options->lambda, &fitting->problem.lambda, error);
}

static bool check(FitStatus status, Error* error)
{
    return status == FIT_OK || FAIL(error, "cannot fit a path: %s", fit_status_text(status));
}

static bool prepare(Fitting* fitting, Bundle* bundle, Error* error)
{
    const Options* options = fitting->options;
    return take_open(&fitting->take, options, error) && pose_problem(fitting, bundle, error) &&
           (fitting->survey = survey_new(&fitting->take.layout, false, fitting->arena, error)) &&
           (fitting->output = path_file_open(options->output, options, error)) &&
           check(fit_new(&fitting->problem, &fitting->fit), error);
}

static bool solve(Fitting* fitting, Error* error)
{
    Take* take = &fitting->take;
    Block* block = &fitting->block;
    const float* const primary[] = CHANNELS(block, TRACK_PRIMARY);
    const float* const reference[] = CHANNELS(block, TRACK_REFERENCE);
    ProgressBar progress = progress_begin("fitting", take->layout.rate,
                                          source_length(&take->primary), fitting->options->quiet);
    bool good = true;
    while ((good = take_read(take, block, error)) && block->frames > 0) {
        survey_block(fitting->survey, block);
        block_delay(block, TRACK_REFERENCE, &fitting->delay);
        fit_feed(fitting->fit, primary, reference, block->frames);
        progress_update(&progress, take->primary.position);
    }
    good = good && check(fit_solve(fitting->fit, &fitting->result), error);
    progress_end(&progress);
    return good;
}

static bool write_path(Fitting* fitting, Error* error)
{
    const Layout layout = take_plugin_layout(&fitting->take);
    Path path = {layout.rate, fitting->delay.frames, .length = fitting->problem.order};
    float* silence = ARENA_NEW(fitting->arena, float, path.length);
    if (!silence) {
        return FAIL(error, OUT_OF_MEMORY);
    }
    for (uint32_t p = 0; p < layout.primaries; ++p) {
        for (uint32_t r = 0; r < layout.references; ++r) {
            path.taps[p][r] =
                r < fitting->problem.references ? fitting->result.taps[p][r] : silence;
        }
    }
    return (state_can_hold(&ECHO_FORMAT, &layout, &(Model){.path = path}) ||
            FAIL(error, "cannot fit a path: its taps are out of range; raise regularization")) &&
           path_file_write(fitting->output, &layout, &path, error) && outputs_commit(error);
}

static void warn(Fitting* fitting, Reach reach)
{
    const FitProblem* problem = &fitting->problem;
    const double frames = fmin((double)fitting->take.primary.position, 1 / (1 - problem->lambda));
    take_warn(&fitting->take, &fitting->warnings);
    advise_fit(fitting->survey, reach, &fitting->warnings);
    if (frames < FRAMES_PER_TAP * problem->order * problem->references) {
        WARN(&fitting->warnings, "overfitted",
             "%.1f s of audio is little for %u taps, so the path also fits sound that is no echo: "
             "lower --order",
             frames / fitting->take.layout.rate, problem->order);
    }
}

static bool report(Fitting* fitting, Error* error)
{
    const Options* options = fitting->options;
    const uint32_t taps = fitting->problem.order;
    const double rate = fitting->take.layout.rate;
    const double delay_ms = 1000 * fitting->delay.frames / rate;
    const Reach reach = {delay_ms, delay_ms + 1000 * taps / rate};
    warn(fitting, reach);
    if (!options->json && !options->quiet) {
        const Text name = text_printable(options->output);
        printf("%s: %u tap%s at %.0f Hz, from %.1f to %.1f ms\n", name.bytes, taps, plural(taps),
               rate, reach.from_ms, reach.to_ms);
        printf("  This fixed filter removes %.1f dB from the primary.\n",
               fitting->result.reduction_db);
    }
    warnings_print(&fitting->warnings);
    if (!options->json) {
        return true;
    }
    json_t* root = to_json_take(&fitting->take, options->output, &fitting->warnings);
    json_object_set_new(root, "reduction_db", to_json_number(fitting->result.reduction_db));
    json_object_set_new(root, "taps", to_json_number(taps));
    json_object_set_new(root, "delay_ms", to_json_number(delay_ms));
    return print_json(root, error);
}

bool command_fit(const Options* options, Bundle* bundle, Error* error)
{
    Arena arena = {0};
    Fitting* fitting = ARENA_NEW(&arena, Fitting, 1);
    if (!fitting) {
        return FAIL(error, OUT_OF_MEMORY);
    }
    fitting->options = options;
    fitting->arena = &arena;
    outputs_guard_signals();

    const bool done = prepare(fitting, bundle, error) && solve(fitting, error) &&
                      write_path(fitting, error) && report(fitting, error);

    outputs_discard();
    if (fitting->fit) {
        fit_free(fitting->fit);
    }
    survey_close(fitting->survey);
    take_close(&fitting->take);
    arena_free(&arena);
    return done;
}
