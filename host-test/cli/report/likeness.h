/* How a take's tracks relate, judged apart from the plugin: whether the inputs are the same signal,
 * how far apart they are, and whether echo is left past the filter's end.
 *
 * The correlations are taken on the opening of the take, at a low rate. */
#pragma once

#include "host-test/cli/block.h"
#include "host-test/cli/report/correlation.h"

enum {
    INPUTS = 2,       /* TRACK_PRIMARY and TRACK_REFERENCE */
    HEARD_TRACKS = 3, /* and TRACK_CLEANED */
};

/* The lags, in ms, at which the filter can cancel an echo. */
typedef struct {
    double from_ms, to_ms;
} Reach;

typedef struct {
    double rate;
    Correlation* inputs;                             /* of the primary with the reference */
    Correlation* residual;                           /* of the cleaned signal with the reference */
    float sum[HEARD_TRACKS], previous[HEARD_TRACKS]; /* of the frames in one low-rate sample */
    float cleaned_power;                             /* recent, at the low rate */
    uint32_t summed;
    bool sounding;                  /* the reference, in the segment under way */
    uint32_t segment_count;         /* in which it sounded */
    double energy[INPUTS], product; /* at the full rate, over the whole take */
} Likeness;

/* The caller tests whether `arena` has failed, and holds a share in the FFT plans. */
Likeness likeness_make(double rate, Arena* arena);

void likeness_add(Likeness* likeness, const Block* block);

/* Whether one input is the other, but for its gain. */
bool likeness_identical(const Likeness* likeness);

/* What the inputs show of an echo, at lags of up to 20 s either way. */
typedef struct {
    bool reached;     /* there clearly is one in reach */
    double missed_ms; /* the lag of a clear one out of reach, or NaN; negative if it leads */
} Sighting;

/* Call it once, at the end. */
Sighting likeness_sight_echo(Likeness* likeness, Reach reach);

/* If much of the cleaned signal is echo from past `end_ms`: the time from there in ms that holds
 * half of that echo. Otherwise NaN. Call it once, at the end. */
double likeness_tail_ms(Likeness* likeness, double end_ms);
