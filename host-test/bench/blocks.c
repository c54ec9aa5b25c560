/* What a live host feels: the worst block after each kind of event. */
#include "host-test/bench/cases.h"

#include "dsp/base/settings.h"

enum {
    SHORT_BLOCK = 64, /* frames */
    SMALL_ORDER = 64, /* at which a change of algorithm costs more than the algorithm */
    MAX_CHANGES = 64,
};

static const char* const TARGET = "at most 10%";

typedef struct {
    const char* label;
    double seconds; /* until the next */
    const char* symbol;
    float value;
} Event;

enum {
    JUMP = 3 /* the event at which the echo's delay jumps */
};

static const double JUMP_S = 0.4; /* further than the taps reach, so that only aligning finds it */

static const Event EVENTS[] = {
    {"activation", 3, NULL, 0},
    {"nothing: steady cancelling", 2, NULL, 0},
    {"reset", 2, "reset", 1},
    [JUMP] = {"the echo's delay jumps by 400 ms", 6, NULL, 0},
    {"order to 65536", 2, "order", MAX_ORDER_48K},
    {"order to 4096", 1, "order", 4096},
    {"order to 16384", 1, "order", 16384},
    {"adapt off", 0.5, "adapt", 0},
    {"adapt on", 0.5, "adapt", 1},
    {"lookahead to 20 ms", 0.5, "lookahead", 20},
    {"align off", 0.5, "align", 0},
    {"order to 64", 0.5, "order", SMALL_ORDER},
};

enum {
    EVENT_COUNT = sizeof EVENTS / sizeof *EVENTS
};

/* Each of the other algorithms then has a turn, and so has the default one after it. */
static const double TURN_S = 0.25;

static double time_of(size_t event)
{
    double time = 0;
    for (size_t i = 0; i < event; ++i) {
        time += EVENTS[i].seconds;
    }
    return time;
}

static double turn_of(int algorithm)
{
    return time_of(EVENT_COUNT) + 2 * TURN_S * (algorithm - 1);
}

static Trial eventful_trial(Change changes[MAX_CHANGES])
{
    Trial trial = double_talk_trial(1, 1, turn_of(ALGORITHM_COUNT));
    Scene* scene = &trial.scene;
    scene->echo[0] = spliced(scene->echo[0], delayed(scene->echo[0], JUMP_S), time_of(JUMP));
    scene->primary[0] = mixed(scene->echo[0], scene->wanted[0]);
    trial.block = SHORT_BLOCK;
    trial.changes = changes;
    for (size_t i = 0; i < EVENT_COUNT; ++i) {
        if (EVENTS[i].symbol) {
            *changes++ = (Change){time_of(i), EVENTS[i].symbol, EVENTS[i].value};
        }
    }
    for (int algorithm = 1; algorithm < ALGORITHM_COUNT; ++algorithm) {
        *changes++ = (Change){turn_of(algorithm), "algorithm", (float)algorithm};
        *changes++ = (Change){turn_of(algorithm) + TURN_S, "algorithm", ALGORITHM_SUBBAND};
    }
    *changes = (Change){0};
    return trial;
}

static size_t worst_block(Signal loads, double from, double to)
{
    size_t worst = (size_t)ceil(from * loads.rate);
    for (size_t b = worst; b < loads.frames && (double)b < to * loads.rate; ++b) {
        worst = loads.samples[b] > loads.samples[worst] ? b : worst;
    }
    return worst;
}

static void print_worst(const Signal loads[ISA_COUNT], double from, double to)
{
    FOR_EACH_COLUMN (isa) {
        const size_t worst = worst_block(loads[isa], from, to);
        table_cell("%.1f%% at %4.0f ms", (double)loads[isa].samples[worst],
                   1000 * ((double)worst / loads[isa].rate - from));
    }
}

/* The algorithm whose turn holds the worst block of any column. */
static int worst_turn(const Signal loads[ISA_COUNT])
{
    float most = 0;
    double when = 0;
    FOR_EACH_COLUMN (isa) {
        const size_t worst = worst_block(loads[isa], turn_of(1), turn_of(ALGORITHM_COUNT));
        if (loads[isa].samples[worst] > most) {
            most = loads[isa].samples[worst];
            when = (double)worst / loads[isa].rate;
        }
    }
    return 1 + (int)((when - turn_of(1)) / (2 * TURN_S));
}

void bench_worst(void)
{
    Change changes[MAX_CHANGES];
    Trial trial = eventful_trial(changes);
    Signal loads[ISA_COUNT];
    table_begin("worst 64-frame block, and how long after", "target");
    FOR_EACH_COLUMN (isa) {
        trial.isa = isa;
        loads[isa] = trial_run(&trial, &QUELL);
    }
    for (size_t i = 0; i < EVENT_COUNT; ++i) {
        table_label("%s", EVENTS[i].label);
        print_worst(loads, time_of(i), time_of(i + 1));
        table_note("%s", TARGET);
    }
    const int algorithm = worst_turn(loads);
    table_label("to %s, and back at %.0f ms", algorithm_label(algorithm), 1000 * TURN_S);
    print_worst(loads, turn_of(algorithm), turn_of(algorithm + 1));
    table_note("%s", TARGET);
    table_label("lag that is reported after the jump");
    FOR_EACH_COLUMN (isa) {
        trial.isa = isa;
        table_cell("%.0f ms", quell_reading(&trial, "lag", time_of(JUMP + 1)));
    }
    table_note("about %.0f ms", 1000 * JUMP_S);
}

/* The default engine learns the path, hands it to the algorithm, and takes it back. */
void bench_algorithms(void)
{
    const double there = 1;
    const double back = 2;
    const double end = 2.5;
    Trial trial = double_talk_trial(1, 1, end);
    trial.block = SHORT_BLOCK;
    table_begin("mean / worst 64-frame block, at its cap", "taps");
    for (int algorithm = 1; algorithm < ALGORITHM_COUNT; ++algorithm) {
        trial.changes = (const Change[]){{there, "algorithm", (float)algorithm},
                                         {back, "algorithm", ALGORITHM_SUBBAND},
                                         {.symbol = NULL}};
        table_label("%s", algorithm_label(algorithm));
        FOR_EACH_COLUMN (isa) {
            trial.isa = isa;
            const Signal loads = trial_run(&trial, &QUELL);
            table_cell("%.1f%% / %.1f%%", mean_load(excerpt(loads, there, back), 0),
                       (double)loads.samples[worst_block(loads, there, end)]);
        }
        table_note("%.0f", quell_reading(&trial, "taps", there + TURN_S));
    }
}
