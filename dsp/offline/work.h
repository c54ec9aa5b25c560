/* Long work on whole recordings: its threads, its progress, and what ends it early. */
#pragma once

#include "dsp/base/arena.h"
#include "dsp/base/simd/isa.h"
#include "dsp/offline/recording.h"

#include <stdatomic.h>

enum {
    MAX_THREADS = 16, /* more would only wait: most steps have about this many tasks */
};

typedef enum {
    WORK_OK,
    WORK_NO_MEMORY,
    WORK_READ_FAILED,
    WORK_WRITE_FAILED,
    WORK_CANCELLED,
} WorkStatus;

typedef struct {
    uint32_t threads; /* 1..MAX_THREADS */
    Isa isa;
    Progress progress;
    double done;       /* 0..1 */
    atomic_int status; /* the first failure, after which no task runs */
} Work;

/* `thread` only picks scratch space. A task writes nothing that another one reads, and sums are
 * formed afterwards in the tasks' order, so the threads leave no trace in the result. */
typedef void Task(void* context, uint32_t index, uint32_t thread);

/* With `threads` 0 it takes one for each processor. */
void work_begin(Work* work, uint32_t threads, Progress progress);

/* Runs tasks 0..count - 1, and returns when all have ended. Not to be called from a task. */
void work_share(Work* work, Task* task, void* context, uint32_t count);

/* Reports progress, which never goes back. Not to be called from a task. */
void work_advance(Work* work, double done);

void work_fail(Work* work, WorkStatus status);

static inline bool work_goes_on(Work* work)
{
    return work->status == WORK_OK;
}

/* Whether the work goes on, now that memory has been taken from `arena`. */
bool work_has_memory(Work* work, const Arena* arena);

/* Reads interleaved frames from anywhere. What lies outside the recording, cannot be read or is not
 * finite is 0. */
void work_read(Work* work, const Recording* from, int64_t first, uint32_t count, float* samples);

/* The same, but as the sum of the channels times `mix`, and bounded so that powers stay finite. */
void work_read_mix(Work* work, const Recording* from, const float mix[], int64_t first,
                   uint32_t count, float* samples);

/* The same of one channel. */
void work_read_channel(Work* work, const Recording* from, uint32_t channel, int64_t first,
                       uint32_t count, float* samples);
