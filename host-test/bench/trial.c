#include "host-test/bench/trial.h"

#include <math.h>
#include <time.h>

static int runs = 5;

void trial_set_runs(int count)
{
    runs = count;
}

int trial_runs(void)
{
    return runs;
}

double cpu_seconds(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

Signal trial_run(const Trial* trial, const Player* player)
{
    const double period = (double)trial->block / RATE;
    const size_t blocks = trial->scene.out[0].frames / trial->block;
    const Signal loads = silence(1 / period, (double)blocks * period);
    for (int run = 0; run < runs; ++run) {
        void* self = player->open(trial);
        double before = cpu_seconds();
        for (size_t b = 0; b < blocks; ++b) {
            player->play(self, trial, b * trial->block);
            const double after = cpu_seconds();
            const float load = (float)(100 * (after - before) / period);
            loads.samples[b] = run == 0 ? load : fminf(loads.samples[b], load);
            before = after;
        }
        player->close(self, trial);
    }
    return loads;
}

double mean_load(Signal loads, double from)
{
    const size_t first = (size_t)lround(from * loads.rate);
    double sum = 0;
    for (size_t b = first; b < loads.frames; ++b) {
        sum += (double)loads.samples[b];
    }
    return sum / (double)(loads.frames - first);
}

double trial_removed_db(const Trial* trial)
{
    const Scene* scene = &trial->scene;
    const double end = (double)(scene->out[0].frames - trial->block) / RATE;
    return above_error_db(scene->echo[0], scene->out[0], scene->wanted[0], 0.75 * end, end);
}
