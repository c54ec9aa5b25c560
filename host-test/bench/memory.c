/* The heap that an instance takes, and the pages that it faults while it runs. */
#include "host-test/bench/cases.h"

#include <malloc.h>
#include <sys/resource.h>

static const double SCENE_S = 3;

double heap_megabytes(void)
{
    const struct mallinfo2 heap = mallinfo2();
    return 1e-6 * (double)(heap.uordblks + heap.hblkhd);
}

static long page_faults(void)
{
    struct rusage usage = {0};
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_minflt + usage.ru_majflt;
}

static double megabytes_of(const Trial* trial)
{
    const double before = heap_megabytes();
    void* quell = QUELL.open(trial);
    const double taken = heap_megabytes() - before;
    QUELL.close(quell, trial);
    return taken;
}

static double faults_of(const Trial* trial)
{
    void* quell = QUELL.open(trial);
    const long before = page_faults();
    for (size_t n = 0; n + trial->block <= trial->scene.out[0].frames; n += trial->block) {
        QUELL.play(quell, trial, n);
    }
    const long faults = page_faults() - before;
    QUELL.close(quell, trial);
    return (double)faults;
}

/* Measures twice and shows the second, since the first also loads the bundle and the code. */
static void print_row(const char* label, double (*measure)(const Trial*), Trial trial,
                      const char* target)
{
    table_label("%s", label);
    FOR_EACH_COLUMN (isa) {
        trial.isa = isa;
        measure(&trial);
        table_cell("%.3g", measure(&trial));
    }
    table_note("%s", target);
}

void bench_memory(void)
{
    Trial mono = double_talk_trial(1, 1, SCENE_S);
    mono.changes =
        (const Change[]){{1, "order", MAX_ORDER_48K}, {2, "algorithm", 1}, {.symbol = NULL}};
    table_begin("memory, at any order", "target");
    print_row("mono, MB", megabytes_of, mono, "at most 12");
    print_row("stereo-ref, MB", megabytes_of, double_talk_trial(1, 2, SCENE_S), "at most 25");
    print_row("stereo, MB", megabytes_of, double_talk_trial(2, 2, SCENE_S), "at most 45");
    print_row("page faults inside run", faults_of, mono, "0");
}
