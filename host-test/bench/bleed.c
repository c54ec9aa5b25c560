/* The bleed job on people who all talk at once, which costs the most. */
#include "host-test/bench/cases.h"
#include "host-test/tests/support/meeting.h"

#include <err.h>
#include <stdlib.h>

enum {
    BLOCK = 128, /* frames */
};

static const double SCENE_S = 8;
static const double SETTLED_S = 2; /* by when silent inputs have fallen asleep */
static const double ROOM_S = 0.4;
static const double LEAK_DB = -18;

/* The microphones past the meeting's are not connected. */
typedef struct {
    Trial trial; /* first, so that a player finds the rest */
    uint32_t microphones;
    BleedSettings settings;
    Meeting meeting;
} MeetingTrial;

static void* open_job(const Trial* trial)
{
    setenv("QUELL_ISA", isa_name(trial->isa), 1);
    const MeetingTrial* run = (const MeetingTrial*)trial;
    Debleeder* job = debleeder_new(RATE, run->microphones);
    if (!job) {
        errx(EXIT_FAILURE, "out of memory");
    }
    debleeder_configure(job, &run->settings);
    return job;
}

static void play_job(void* job, const Trial* trial, size_t first)
{
    meeting_play(&((const MeetingTrial*)trial)->meeting, job, first, first + trial->block);
}

static void close_job(void* job, const Trial* trial)
{
    (void)trial;
    debleeder_free(job);
}

static const Player JOB = {open_job, play_job, close_job};

static MeetingTrial trial_of(uint32_t microphones, uint32_t talkers)
{
    Signal voices[MAX_MICROPHONES];
    for (uint32_t i = 0; i < talkers; ++i) {
        voices[i] = voice(RATE, SCENE_S, i + 1);
    }
    const Meeting meeting = meeting_of(voices, talkers, ROOM_S, LEAK_DB);
    return (MeetingTrial){{.scene.out = {meeting.out[0]}, .block = BLOCK},
                          microphones,
                          DEFAULT_BLEED_SETTINGS,
                          meeting};
}

static double megabytes_of(const Trial* trial)
{
    const double before = heap_megabytes();
    void* job = open_job(trial);
    const double taken = heap_megabytes() - before;
    close_job(job, trial);
    return taken;
}

static void print_row(uint32_t microphones, uint32_t talkers, double length_ms, const char* target)
{
    MeetingTrial run = trial_of(microphones, talkers);
    run.settings.length_ms = length_ms;
    table_label("%u of %u inputs, %.0f ms: %.0f MB", talkers, microphones, length_ms,
                megabytes_of(&run.trial));
    FOR_EACH_COLUMN (isa) {
        run.trial.isa = isa;
        const Signal loads = trial_run(&run.trial, &JOB);
        float worst = 0;
        for (size_t b = 0; b < loads.frames; ++b) {
            worst = fmaxf(worst, loads.samples[b]);
        }
        table_cell("%.1f%% / %.0f%%", mean_load(loads, SETTLED_S), (double)worst);
    }
    table_note("%s", target);
    signals_free();
}

void bench_bleed(void)
{
    const double usual = DEFAULT_BLEED_SETTINGS.length_ms;
    table_begin("bleed: mean / worst 128-frame block", "target");
    print_row(2, 2, usual, "");
    print_row(4, 4, usual, "8% / 50%, 60 MB");
    print_row(8, 8, usual, "30% / 50%, 200 MB");
    print_row(8, 2, usual, "");
    print_row(4, 4, MAX_BLEED_MS, "");
    print_row(8, 8, MAX_BLEED_MS, "");
}
