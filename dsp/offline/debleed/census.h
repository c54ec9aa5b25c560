/* How loud each voice is in each other microphone, before and after, over all chunks. */
#pragma once

#include "dsp/offline/debleed/table.h"

enum {
    CENSUS_DB = 90, /* the deepest fall that is told */
};

typedef struct {
    double voice, leaked;        /* energies, in the chunks in which it is heard */
    double falls[CENSUS_DB + 1]; /* `leaked`, by the dB that its cells have since lost */
    int64_t twinned;             /* frames, less those in which they were not twins */
} LeakSums;

typedef struct {
    LeakSums* sums; /* [count][count], into and from */
    uint32_t count;
} Census;

Census census_make(Arena* arena, uint32_t count);

/* Takes a pair of one chunk. If it is heard, the problem's estimate is that of the leak, and `left`
 * is the microphone without any leak. */
void census_add(Census* self, const Table* table, uint32_t into, uint32_t from,
                const Subbands* left);

void census_report(const Census* self, DebleedFindings* findings);
