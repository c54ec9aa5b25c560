#include "host-test/bench/long_run.h"

#include "host-test/bench/cases.h"
#include "host-test/bench/table.h"

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double seconds_on(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void measure(const LongRun* self, double minutes)
{
    void* prepared = self->prepare();
    double removed_db = 0;
    const double wall = seconds_on(CLOCK_MONOTONIC);
    const double processor = seconds_on(CLOCK_PROCESS_CPUTIME_ID);
    const CleanStatus status = self->run(prepared, (uint64_t)(minutes * 60 * RATE), &removed_db);
    if (status != CLEAN_OK) {
        errx(1, "%s", clean_status_text(status));
    }
    struct rusage usage = {0};
    getrusage(RUSAGE_SELF, &usage);
    printf("| %g min | %.1f | %.1f | %.0f | %.1f |\n", minutes, seconds_on(CLOCK_MONOTONIC) - wall,
           seconds_on(CLOCK_PROCESS_CPUTIME_ID) - processor, 1.024e-3 * (double)usage.ru_maxrss,
           removed_db);
}

/* Other cases leave the instruction set at whatever they tried last. */
static void choose_widest_column(void)
{
    FOR_EACH_COLUMN (isa) {
        setenv("QUELL_ISA", isa_name(isa), 1);
    }
}

/* In a process of its own, so that the peak of memory is this run's. */
static void print_row(const LongRun* self, double minutes)
{
    fflush(stdout);
    const pid_t child = fork();
    if (child == 0) {
        choose_widest_column();
        measure(self, minutes);
        exit(0);
    }
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) < 0 || status != 0) {
        errx(1, "the run of %g minutes failed", minutes);
    }
}

void long_run_print(const LongRun* self)
{
    printf("\n| %s, two threads | seconds | CPU-seconds | peak MB | removed, dB |\n", self->title);
    puts("|---|---|---|---|---|");
    const char* minutes = getenv(self->variable);
    if (!minutes) {
        print_row(self, self->minutes[0]);
    }
    print_row(self, minutes ? strtod(minutes, NULL) : self->minutes[1]);
}
