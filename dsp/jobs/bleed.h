/* The bleed job, which the three bleed plugins run: each microphone without the others' sound.
 *
 * Only debleeder_new() and debleeder_free() allocate or lock. Everything else is real-time safe,
 * and no two calls on one debleeder may overlap. */
#pragma once

#include "dsp/base/bounds.h"
#include "dsp/fir/path.h"

#include <stdbool.h>

enum {
    MIN_MICROPHONES = 2,
    MAX_MICROPHONES = MAX_STAGE_CHANNELS,
    MIN_BLEED_MS = 20, /* the range of `length_ms` */
    MAX_BLEED_MS = 500,
    MAX_BLEED_SUPPRESS_DB = 60,
    NO_LEAK_DB = -120, /* the least of `leak_db` */
};

/* Every field is finite and within its range: the caller sees to that. */
typedef struct {
    double length_ms;     /* of the room's response that is removed, MIN_BLEED_MS..MAX_BLEED_MS */
    double suppress_db;   /* depth of residual suppression; above 0 it adds latency, up to 10 ms */
    bool distant;         /* look ahead by some 20 ms, which is latency */
    bool adapt;           /* false freezes the paths */
    bool enabled;         /* false passes the microphones through, and keeps the paths */
    bool monitor_removed; /* output what is taken out */
} BleedSettings;

static const BleedSettings DEFAULT_BLEED_SETTINGS = {
    .length_ms = 350,
    .adapt = true,
    .enabled = true,
};

/* Entries past the last microphone are 0 and NO_LEAK_DB. */
typedef struct {
    uint32_t latency; /* frames; 0 unless `suppress_db` or `distant` is set */

    /* A microphone's input over its output, in power, over the last half second or so, within
     * +-120. It is near 0 while its own voice speaks, and high while only the others do. */
    double reduction_db[MAX_MICROPHONES];

    /* [from][into]: the level of one microphone's own sound in another, against its level at home,
     * as the paths have it. NO_LEAK_DB on the diagonal and where no leak is known. */
    double leak_db[MAX_MICROPHONES][MAX_MICROPHONES];
} BleedReport;

typedef struct Debleeder Debleeder;

/* The shape of the job's Path, as path_resample() takes it. Each microphone is a primary, and its
 * references are the other microphones in rising order. */
static inline Layout bleed_layout(double rate, uint32_t microphones)
{
    return (Layout){.rate = rate, .primaries = microphones, .references = microphones - 1};
}

/* The microphone whose sound `taps[microphone][reference]` carries. */
static inline uint32_t bleed_source(uint32_t microphone, uint32_t reference)
{
    return reference + (reference >= microphone);
}

/* The most taps that a path has. */
static inline uint32_t bleed_max_taps(double rate)
{
    return (uint32_t)lround(MAX_BLEED_MS * rate / 1000);
}

/* Returns NULL if the rate or the number of microphones is out of bounds, or memory runs out. */
Debleeder* debleeder_new(double rate, uint32_t microphones);

void debleeder_free(Debleeder* self);

/* Clears all history, and subtracts with `paths` from the next frame on. `paths` is at the
 * debleeder's rate and has finite taps, or is NULL to begin with nothing learned. Only its length
 * and taps count, and taps past bleed_max_taps() are dropped. So is a path with a tap above 1000.
 */
void debleeder_restart(Debleeder* self, const Path* paths);

/* Takes effect at the next tick, and so at once after a restart. Cheap if nothing changed. */
void debleeder_configure(Debleeder* self, const BleedSettings* settings);

/* Forgets the paths at the next tick, without a click. */
void debleeder_forget(Debleeder* self);

/* One input and one output for each microphone. Any input may be NULL (silence), any output may be
 * NULL, and any buffers may be the same. */
void debleeder_process(Debleeder* self, const float* const in[], float* const out[],
                       uint32_t frames);

BleedReport debleeder_report(const Debleeder* self);

/* The paths in use, all of one length, which is 0 while nothing is learned. They have no delay,
 * drift or curve. Their taps stay valid until the next call that is not const. */
Path debleeder_paths(const Debleeder* self);

/* Changes whenever debleeder_paths() has new taps, which can be many times a second. It may wrap.
 */
uint32_t debleeder_paths_serial(const Debleeder* self);
