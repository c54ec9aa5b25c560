/* All the microphones during one chunk of the common timeline, in bands:
 *
 *   d_i = s_i + sum over j of h_ij s_j
 *
 * where s_j, the voice, is what microphone j would hear of its own source alone. */
#pragma once

#include "dsp/offline/debleed/leak.h"
#include "dsp/offline/debleed/placement.h"
#include "dsp/offline/warp.h"

typedef struct {
    uint32_t recorder, channel;
    const Warp* warp;
    Stretch stretch;
    Subbands voice; /* s, as well as it is known */
    bool* leads;    /* [frames]: its voice is the loudest sound in it */
    float* bleed;   /* samples, on the problem's timeline; NULL if it has none */
} TableMicrophone;

typedef struct {
    TableMicrophone microphones[MAX_TRACKS];
    uint32_t count;
    Problem problem; /* of one leak at a time */
    Subbands heard;  /* d, of one microphone at a time */

    Arena arena;      /* of the chunk */
    TableLeak* leaks; /* [count][count], into and from */
    int64_t shift;    /* from the problem's frames to the band frames of the common timeline */
    Range frames;     /* of the problem, that are in use */
    Range written;    /* and of those, the ones that no other chunk answers for */
} Table;

/* The most frames of the common timeline that a chunk of so many microphones may have. */
int64_t table_longest(const Transforms* transforms, uint32_t count);

/* Once the microphones are named. No window will have more than `longest` frames. */
void table_make(Table* self, Arena* arena, Work* work, const Transforms* transforms,
                int64_t longest);

/* Begins a chunk, with no leak known. Returns whether the work goes on; table_clear() follows. */
bool table_lay(Table* self, Range window, Range written);
void table_clear(Table* self);

static inline TableLeak* table_leak(const Table* self, uint32_t into, uint32_t from)
{
    return &self->leaks[into * self->count + from];
}

/* Of one group of each voice. None is zero. */
void table_powers(const Table* table, uint32_t group, int64_t frame, RealLanes powers[]);

/* Analyses a microphone. */
void table_read(const Table* self, const TableMicrophone* microphone, const Subbands* to);

/* Turns the problem's estimate into the microphone's bleed. */
void table_render(Table* self, TableMicrophone* microphone);

/* That bleed, during frames of the microphone's own timeline. */
void table_read_bleed(const Table* self, const TableMicrophone* microphone, Range frames,
                      float* samples);
