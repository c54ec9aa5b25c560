/* bench [-n RUNS] [CASE]...: prints the cases' tables in Markdown. With no case, it runs all. */
#include "host-test/bench/cases.h"

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MAX_RUNS = 1000
};

typedef struct {
    const char* name;
    void (*run)(void);
    const char* summary;
} Case;

static const Case CASES[] = {
    {"default", bench_default, "the default engine beside SpeexDSP"},
    {"sizes", bench_sizes, "65536 taps, and stereo"},
    {"worst", bench_worst, "the worst block after a reset, a realignment or a change"},
    {"quiet", bench_quiet, "silence and denormal input"},
    {"memory", bench_memory, "heap and page faults"},
    {"bleed", bench_bleed, "the bleed job on two, four and eight microphones"},
    {"stage", bench_stage, "the feedback and hum plugins"},
    {"clean", bench_hindsight, "time and memory of quell clean on long recordings"},
    {"debleed", bench_debleed, "the same of quell debleed"},
    {"liquid", bench_liquid, "RLS and NLMS beside liquid-dsp"},
    {"vectors", bench_vectors, "the fast forms beside their own plain C"},
    {"algorithms", bench_algorithms, "every time-domain algorithm at its cap"},
    {"kernels", bench_kernels, "each kernel's share of the multiply-add peak"},
};

enum {
    CASE_COUNT = sizeof CASES / sizeof *CASES
};

static _Noreturn void refuse(void)
{
    fputs("Usage: [QUELL_ISA=NAME] bench [-n RUNS] [CASE]...\n", stderr);
    for (size_t i = 0; i < CASE_COUNT; ++i) {
        fprintf(stderr, "  %-12s%s\n", CASES[i].name, CASES[i].summary);
    }
    exit(2);
}

static size_t find_case(const char* name)
{
    for (size_t i = 0; i < CASE_COUNT; ++i) {
        if (strcmp(name, CASES[i].name) == 0) {
            return i;
        }
    }
    warnx("there is no case '%s'", name);
    refuse();
}

static void read_options(int argc, char** argv)
{
    for (int option; (option = getopt(argc, argv, "n:")) != -1;) {
        if (option != 'n') {
            refuse();
        }
        char* end = NULL;
        const long runs = strtol(optarg, &end, 10);
        if (*end || runs < 1 || runs > MAX_RUNS) {
            warnx("runs must be a whole number from 1 to %d, not '%s'", MAX_RUNS, optarg);
            refuse();
        }
        trial_set_runs((int)runs);
    }
}

int main(int argc, char** argv)
{
    read_options(argc, argv);
    bool chosen[CASE_COUNT] = {0};
    for (int i = optind; i < argc; ++i) {
        chosen[find_case(argv[i])] = true;
    }
    table_choose_columns();

    /* lilv unloads the library with its last instance, and each run would page its code in anew. */
    const Trial idle = double_talk_trial(1, 1, 1);
    void* keeper = QUELL.open(&idle);

    printf("At %d Hz. Each block's time is its best of %d runs.\n", RATE, trial_runs());
    for (size_t i = 0; i < CASE_COUNT; ++i) {
        if (chosen[i] || optind == argc) {
            CASES[i].run();
            signals_free();
        }
    }
    QUELL.close(keeper, &idle);
    return EXIT_SUCCESS;
}
