/* One file of `quell debleed`, from its input to its outputs. */
#pragma once

#include "dsp/offline/debleed.h"
#include "host-test/cli/files/results.h"
#include "host-test/cli/files/spool.h"
#include "host-test/cli/report/levels.h"

/* Starts zeroed, and must not move while it is open. */
typedef struct {
    Source source;  /* each pick is a microphone */
    Spool spool;    /* at its own rate */
    Spool raised;   /* at the work's rate, if that is higher */
    soxr_t lowerer; /* then brings what is removed back down */
    Results results;
    char out_name[PATH_MAX], removed_name[PATH_MAX];
    Levels levels[MAX_PICKS]; /* of each microphone */
    bool changed;
    Block* blocks; /* [2], scratch */
    Error* error;  /* for the core's calls back, which cannot return one */
} Reel;

/* Opens file `index` of the command line, and picks its microphones. Close it either way. */
bool reel_open(Reel* self, const Options* options, uint32_t index, Error* error);
void reel_close(Reel* self);

/* Opens its outputs, and makes room for it at the work's `rate`. */
bool reel_prepare(Reel* self, const Options* options, double rate, Error* error);

bool reel_read(Reel* self, bool quiet, Error* error);

/* What the core reads and writes, but for the time stamp. */
Recorder reel_recorder(Reel* self, Block blocks[2], Error* error);

/* False if a read has failed. */
bool reel_check(const Reel* self, Error* error);

/* Completes the audio. outputs_commit() follows. */
bool reel_finish(Reel* self, Error* error);
