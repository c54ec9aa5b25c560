/* What a plugin shows of itself, and the extension data by which its window asks for that. */
#pragma once

#include "dsp/base/bounds.h"

#include <lv2/core/lv2.h>
#include <stdbool.h>

/* The number changes with any type in this file, so that two versions never meet. */
#define VIEW_INTERFACE "urn:quell:view:1"

enum {
    VIEW_SECONDS = 8,
    VIEW_COLUMNS = 15 * VIEW_SECONDS,
    VIEW_BANDS = 96, /* of one ratio */
    VIEW_LOWEST_HZ = 30,
    VIEW_HIGHEST_HZ = 20000,
    VIEW_SILENT_DB = -140,
    SKETCH_POINTS = 96,
    SKETCH_HARMONICS = 32,
};

typedef enum {
    TRACE_INPUT,
    TRACE_OUTPUT,
    TRACE_REMOVED,
    TRACES
} Trace;

/* What `db` holds in each job's own picture. */
typedef enum {
    SKETCH_PATH,  /* the path's energy over `span_ms`, against its strongest point */
    SKETCH_LEAKS, /* [from * count + into]: the level of a microphone's own sound in another */
    SKETCH_LOOP,  /* the bare loop's greatest gain in each of the view's bands. It howls at 0 */
    SKETCH_HUM,   /* the RMS of each harmonic that is removed, against full scale */
} SketchKind;

typedef struct {
    uint32_t count; /* points, or microphones; 0 while nothing is learned */
    float db[SKETCH_POINTS];
    float span_ms;
    bool outlasted; /* the room rings on past the path's end */
} Sketch;

/* Levels are RMS against full scale, of all channels together. */
typedef struct {
    double rate;
    uint32_t columns;                    /* made so far; it stands still while the host does */
    float history[TRACES][VIEW_COLUMNS]; /* the newest last */
    float spectrum[TRACES][VIEW_BANDS];
    float down_db; /* how far the unwanted sound is estimated to be down, or NaN */
    float channel_down_db[MAX_STAGE_CHANNELS];
    Sketch sketch;
} View;

typedef struct {
    /* Any thread but the audio thread. It does the analysis, and the plugin records for as long as
     * it is called twice a second. The sketch is redrawn only on request. False without memory. */
    bool (*look)(LV2_Handle instance, bool sketch, View* view);
} ViewInterface;

/* Where a band begins. */
static inline double view_band_hz(double band)
{
    return VIEW_LOWEST_HZ * pow((double)VIEW_HIGHEST_HZ / VIEW_LOWEST_HZ, band / VIEW_BANDS);
}

static inline float view_db(double power)
{
    return (float)fmax(10 * log10(power), VIEW_SILENT_DB);
}
