#include "dsp/offline/work.h"

#include "dsp/base/float_mode.h"
#include "dsp/base/numbers.h"
#include "dsp/offline/frames.h"

#include <pthread.h>
#include <string.h>
#include <unistd.h>

/* Leaves room for float files that are scaled like 16-bit integers. */
static const float LARGEST_SAMPLE = 1e5F;

typedef struct {
    Work* work;
    Task* task;
    void* context;
    uint32_t count;
    atomic_uint next_task, next_thread;
} TaskQueue;

void work_begin(Work* work, uint32_t threads, Progress progress)
{
    const double wanted = threads ? threads : (double)sysconf(_SC_NPROCESSORS_ONLN);
    work->threads = (uint32_t)clamp(wanted, 1, MAX_THREADS);
    work->isa = isa_select();
    work->progress = progress;
    work->done = 0;
    atomic_init(&work->status, WORK_OK);
}

static bool run_next(TaskQueue* queue, uint32_t thread)
{
    const uint32_t index = queue->next_task++;
    if (index >= queue->count || !work_goes_on(queue->work)) {
        return false;
    }
    const FloatMode mode = float_mode_exchange(FLOAT_MODE_FLUSH);
    queue->task(queue->context, index, thread);
    float_mode_exchange(mode);
    return true;
}

static void* help(void* context)
{
    TaskQueue* queue = context;
    const uint32_t thread = ++queue->next_thread;
    while (run_next(queue, thread)) {
    }
    return NULL;
}

/* A thread that cannot be started leaves its tasks to the others. */
void work_share(Work* work, Task* task, void* context, uint32_t count)
{
    TaskQueue queue = {.work = work, .task = task, .context = context, .count = count};
    pthread_t helpers[MAX_THREADS];
    uint32_t started = 0;
    for (uint32_t i = 1; i < min_u32(work->threads, count); ++i) {
        started += pthread_create(&helpers[started], NULL, help, &queue) == 0;
    }
    while (run_next(&queue, 0)) {
        work_advance(work, work->done); /* a chance to cancel */
    }
    for (uint32_t i = 0; i < started; ++i) {
        pthread_join(helpers[i], NULL);
    }
}

void work_advance(Work* work, double done)
{
    work->done = clamp(done, work->done, 1);
    const Progress* progress = &work->progress;
    if (progress->report && work_goes_on(work) &&
        !progress->report(progress->context, work->done)) {
        work_fail(work, WORK_CANCELLED);
    }
}

void work_fail(Work* work, WorkStatus status)
{
    int expected = WORK_OK;
    atomic_compare_exchange_strong(&work->status, &expected, (int)status);
}

bool work_has_memory(Work* work, const Arena* arena)
{
    if (arena->failed) {
        work_fail(work, WORK_NO_MEMORY);
    }
    return work_goes_on(work);
}

void work_read(Work* work, const Recording* from, int64_t first, uint32_t count, float* samples)
{
    const size_t size = (size_t)count * from->channels;
    const Range held = overlap((Range){first, first + count}, (Range){0, (int64_t)from->frames});
    memset(samples, 0, size * sizeof(float));
    if (length_of(held) > 0 &&
        !from->read(from->context, (uint64_t)held.first, (uint32_t)length_of(held),
                    samples + (held.first - first) * from->channels)) {
        work_fail(work, WORK_READ_FAILED);
    }
    for (size_t i = 0; i < size; ++i) {
        samples[i] = isfinite(samples[i]) ? samples[i] : 0;
    }
}

void work_read_mix(Work* work, const Recording* from, const float mix[], int64_t first,
                   uint32_t count, float* samples)
{
    float block[1024 * MAX_TRACKS];
    const uint32_t most = sizeof block / sizeof(float) / from->channels;
    memset(samples, 0, count * sizeof(float));
    for (uint32_t done = 0; done < count; done += most) {
        const uint32_t frames = min_u32(most, count - done);
        float* to = samples + done;
        work_read(work, from, first + done, frames, block);
        for (uint32_t c = 0; c < from->channels; ++c) {
            for (size_t n = 0; mix[c] != 0 && n < frames; ++n) {
                to[n] +=
                    mix[c] * clampf(block[n * from->channels + c], -LARGEST_SAMPLE, LARGEST_SAMPLE);
            }
        }
    }
}

void work_read_channel(Work* work, const Recording* from, uint32_t channel, int64_t first,
                       uint32_t count, float* samples)
{
    float mix[MAX_TRACKS] = {0};
    mix[channel] = 1;
    work_read_mix(work, from, mix, first, count, samples);
}
