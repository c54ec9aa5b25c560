/* Decoded audio in a scratch file, so that the core can read it at any place and from any thread,
 * in memory that does not grow with its length. */
#pragma once

#include "dsp/offline/recording.h"
#include "host-test/cli/files/source.h"

/* Starts zeroed, and must not move while it is open. */
typedef struct {
    Recording recording;
    const char* name; /* of the source */
    double rate;      /* Hz */
    int most_hours;
    int descriptor;
    uint64_t first;      /* frames in the file before the recording's */
    _Atomic int failure; /* errno of a read that failed */
} Spool;

/* For `channels` of the source's picks, which it gives at `rate`. A source that says how long it is
 * is refused now if that is too long, for the limit or for the disk. Close it either way. */
bool spool_open(Spool* spool, const Source* source, uint32_t channels, double rate, int most_hours,
                Error* error);
void spool_close(Spool* spool);

/* Reads the source to its end, with a progress bar. Its picks go to `count` spools, in order. */
bool spools_fill(Spool spools[], uint32_t count, Source* source, bool quiet, Error* error);

/* Fills one with all of another, which has another rate. */
bool spool_resample(Spool* to, Spool* from, Error* error);

/* Leaves out the padding that lines the source's lead track up with its other tracks. */
void spool_trim_to_lead(Spool* spool, const Source* source);

/* False if a read has failed. */
bool spool_check(const Spool* spool, Error* error);
