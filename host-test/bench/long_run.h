/* The time and memory of work on whole recordings, as a table with a row for each length. */
#pragma once

#include "dsp/offline/clean.h"

enum {
    LONG_RUN_THREADS = 2,
};

typedef struct {
    const char* title;
    const char* variable; /* of the environment, which names one length in place of the usual */
    double minutes[2];
    void* (*prepare)(void); /* is not timed */

    /* Works on so many frames, and tells the dB that were removed. */
    CleanStatus (*run)(void* prepared, uint64_t frames, double* removed_db);
} LongRun;

void long_run_print(const LongRun* self);
