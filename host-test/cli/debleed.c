/* quell debleed */
#include "dsp/base/arena.h"
#include "host-test/cli/clean_options.h"
#include "host-test/cli/commands.h"
#include "host-test/cli/debleed/account.h"
#include "host-test/cli/text/terminal.h"

typedef struct {
    const Options* options;
    Reel* reels; /* one for each file */
    DebleedJob job;
    Account account;
    Output* plot; /* or NULL */
    Block blocks[2];
} DebleedCommand;

static bool seat_microphones(Account* account, const Reel* reel, Error* error)
{
    if (account->count + reel->source.pick_count > DEBLEED_MAX_MICROPHONES) {
        return FAIL(error, "with '%s' there are more than %d microphones: each channel is one",
                    reel->source.name, DEBLEED_MAX_MICROPHONES);
    }
    for (uint32_t pick = 0; pick < reel->source.pick_count; ++pick) {
        account->seats[account->count++] = (Seat){reel, pick};
    }
    return true;
}

/* The work is done at the highest of their rates. */
static bool open_inputs(DebleedCommand* self, Error* error)
{
    bool good = true;
    for (uint32_t r = 0; good && r < self->job.recorder_count; ++r) {
        Reel* reel = &self->reels[r];
        good = reel_open(reel, self->options, r, error) &&
               seat_microphones(&self->account, reel, error);
        self->job.options.rate = fmax(self->job.options.rate, reel->source.info.samplerate);
    }
    return good && (self->account.count > 1 ||
                    FAIL(error, "'%s' gives only one microphone: name the others' files too",
                         self->reels->source.name));
}

/* Everything that can be refused is refused here, before the work begins. */
static bool prepare(DebleedCommand* self, Error* error)
{
    const Options* options = self->options;
    bool good = clean_options_parse(options, &self->job.options, error) && open_inputs(self, error);
    for (uint32_t r = 0; good && r < self->job.recorder_count; ++r) {
        good = reel_prepare(&self->reels[r], options, self->job.options.rate, error);
    }
    return good && (!options->plot || (self->plot = results_open_plot(options, error)));
}

/* Time stamps count from the first file that has one. */
static bool read_inputs(DebleedCommand* self, Error* error)
{
    const Source* origin = NULL;
    for (uint32_t r = 0; r < self->job.recorder_count; ++r) {
        Reel* reel = &self->reels[r];
        Recorder* recorder = &self->job.recorders[r];
        if (!reel_read(reel, self->options->quiet, error)) {
            return false;
        }
        *recorder = reel_recorder(reel, self->blocks, error);
        recorder->stamped = !isnan(source_time_stamp(&reel->source));
        if (recorder->stamped) {
            origin = origin ? origin : &reel->source;
            recorder->stamp_s = source_stamps_apart(&reel->source, origin);
        }
    }
    return true;
}

static bool debleed(DebleedCommand* self, Error* error)
{
    DebleedJob* job = &self->job;
    double longest = 0;
    for (uint32_t r = 0; r < job->recorder_count; ++r) {
        longest = fmax(longest, (double)job->recorders[r].recording.frames);
    }
    ProgressBar progress =
        progress_begin("cleaning", job->options.rate, (uint64_t)longest, self->options->quiet);
    job->progress = (Progress){progress_report, &progress};
    const CleanStatus status = debleed_run(job, &self->account.findings);
    job->progress = (Progress){0};
    progress_end(&progress);
    bool good = status != CLEAN_WRITE_FAILED;
    for (uint32_t r = 0; good && r < job->recorder_count; ++r) {
        good = reel_check(&self->reels[r], error);
    }
    return good &&
           (status == CLEAN_OK || FAIL(error, "cannot clean '%s': %s", self->reels->source.name,
                                       clean_status_text(status)));
}

static bool finish_files(DebleedCommand* self, Error* error)
{
    bool good = true;
    for (uint32_t r = 0; good && r < self->job.recorder_count; ++r) {
        good = reel_finish(&self->reels[r], error);
    }
    return good && (!self->plot || account_plot(&self->account, self->plot, error)) &&
           outputs_commit(error);
}

static bool report(DebleedCommand* self, Error* error)
{
    account_warn(&self->account);
    if (!self->options->json && !self->options->quiet) {
        account_print(&self->account);
    }
    warnings_print(&self->account.warnings);
    return !self->options->json || account_print_json(&self->account, error);
}

bool command_debleed(const Options* options, Bundle* bundle, Error* error)
{
    (void)bundle;
    const uint32_t files = options->files.count;
    Arena arena = {0};
    DebleedCommand* self = ARENA_NEW(&arena, DebleedCommand, 1);
    Reel* reels = ARENA_NEW(&arena, Reel, files);
    if (!self || !reels) {
        arena_free(&arena);
        return FAIL(error, OUT_OF_MEMORY);
    }
    self->options = options;
    self->account.reels = self->reels = reels;
    self->account.reel_count = self->job.recorder_count = files;
    outputs_guard_signals();

    const bool done = prepare(self, error) && read_inputs(self, error) && debleed(self, error) &&
                      finish_files(self, error) && report(self, error);

    for (uint32_t r = 0; r < files; ++r) {
        reel_close(&reels[r]);
    }
    outputs_discard();
    arena_free(&arena);
    return done;
}
