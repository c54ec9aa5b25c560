/* The default engine's mean cost: beside SpeexDSP, at other sizes, in a loop, and on quiet input.
 */
#include "host-test/bench/cases.h"

#include "dsp/base/settings.h"
#include "host-test/tests/bundle/support/jobs.h"

#include <float.h>

static const double SCENE_S = 10;
static const double RINGING_S = 0.3;
static const double TALKER_DB = -6;
static const double HISS_DB = -60;

/* Within the 10 to 20 ms that SpeexDSP's header recommends, and cheaper than shorter frames. */
static const uint32_t SPEEX_FRAME = 512;

Trial double_talk_trial(uint32_t primaries, uint32_t references, double seconds)
{
    Scene scene = {.layout = {RATE, primaries, references}};
    for (uint32_t r = 0; r < references; ++r) {
        scene.reference[r] = voice(RATE, seconds, 1 + r);
    }
    for (uint32_t p = 0; p < primaries; ++p) {
        scene.echo[p] = silence(RATE, seconds);
        for (uint32_t r = 0; r < references; ++r) {
            const Signal path = room(RATE, RINGING_S, 10 + MAX_CHANNELS * p + r);
            scene.echo[p] = mixed(scene.echo[p], convolved(scene.reference[r], path));
        }
        scene.wanted[p] = mixed(scaled(voice(RATE, seconds, 20 + p), TALKER_DB),
                                scaled(white_noise(RATE, seconds, 30 + p), HISS_DB));
        scene.primary[p] = mixed(scene.echo[p], scene.wanted[p]);
    }
    return (Trial){.scene = retake(scene), .block = USUAL_BLOCK, .order = DEFAULT_SETTINGS.order};
}

static void compare_with_speex(Trial trial, Figures quell, uint32_t frame, const char* target)
{
    trial.block = frame;
    const double speex = mean_load(trial_run(&trial, &SPEEX), 0);
    table_label("times SpeexDSP, frames of %u (%.2f%%)", frame, speex);
    table_figures(ratios(quell, in_every_column(speex)), 2, "");
    table_note("%s", target);
}

void bench_default(void)
{
    const Trial trial = double_talk_trial(1, 1, SCENE_S);
    table_begin("default controls, 16384 taps", "target");
    const Figures loads = quell_loads(trial, 0);
    table_label("share of a core, removing %.0f dB", trial_removed_db(&trial));
    table_figures(loads, 2, "%");
    table_note("%s", "");
    compare_with_speex(trial, loads, SPEEX_FRAME, "1.2, 0.65 and 0.5");
    compare_with_speex(trial, loads, USUAL_BLOCK, "");
}

static Figures print_load(const char* label, Trial trial, const char* target)
{
    const Figures loads = quell_loads(trial, 0);
    table_label("%s", label);
    table_figures(loads, 2, "%");
    table_note("%s", target);
    return loads;
}

void bench_sizes(void)
{
    Trial mono = double_talk_trial(1, 1, SCENE_S);
    table_begin("share of a core", "target");
    const Figures usual = quell_loads(mono, 0);
    mono.order = MAX_ORDER_48K;
    const Figures longest = print_load("mono, 65536 taps", mono, "");
    table_label("the same, in times 16384 taps");
    table_figures(ratios(longest, usual), 2, "");
    table_note("at most 6");
    mono.order = DEFAULT_SETTINGS.order;
    mono.changes = (const Change[]){{0, "suppress", 30}, {0, "nonlinear", 1}, {.symbol = NULL}};
    print_load("mono, with suppress and nonlinear", mono, "");
    print_load("stereo-ref", double_talk_trial(1, 2, SCENE_S), "");
    print_load("stereo", double_talk_trial(2, 2, SCENE_S), "under 6%");
}

void bench_stage(void)
{
    const Signal talker = voice(RATE, SCENE_S, 1);
    const Signal buzz = scaled(mains_buzz(RATE, SCENE_S, 50, 0.02), -12);
    Trial trial = {.scene = loop_scene(scaled(talker, -6), 3), .block = LOOP_BLOCK};
    table_begin("share of a core, with no reference", "target");
    print_load("feedback, 3 dB past the howling point", trial, "at most 2%");
    trial.scene = hum_scene(buzz, talker);
    print_load("hum, under a voice", trial, "at most 0.5%");
    trial.scene = hum_scene(silence(RATE, SCENE_S), talker);
    print_load("hum, while there is none", trial, "at most 0.5%");
}

/* The engine learns from speech first, so that its state has something to decay from. */
void bench_quiet(void)
{
    const double onset = SCENE_S / 2;
    const Trial speech = double_talk_trial(1, 1, SCENE_S);
    const Signal noise = white_noise(RATE, SCENE_S, 1);
    const double smallest_db = 20 * log10((double)FLT_MIN / LEVEL);
    const struct {
        const char* label;
        Signal signal;
    } inputs[] = {
        {"silence", silence(RATE, SCENE_S)},
        {"denormal noise", scaled(noise, smallest_db - 20)},
        {"noise whose squares are denormal", scaled(noise, smallest_db / 2 - 20)},
    };
    table_begin("time on quiet input, in times speech", "target");
    const Figures usual = quell_loads(speech, onset);
    for (size_t i = 0; i < sizeof inputs / sizeof *inputs; ++i) {
        Trial quiet = speech;
        quiet.scene.primary[0] = spliced(speech.scene.primary[0], inputs[i].signal, onset);
        quiet.scene.reference[0] = spliced(speech.scene.reference[0], inputs[i].signal, onset);
        table_label("%s", inputs[i].label);
        table_figures(ratios(quell_loads(quiet, onset), usual), 2, "");
        table_note("at most 1");
    }
}
