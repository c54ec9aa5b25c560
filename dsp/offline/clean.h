/* Takes a reference out of a whole recording, in hindsight: finds where and how fast the reference
 * plays in the primary, warps it to fit, learns its path from both directions of time, and
 * subtracts. The result does not depend on the number of threads. Not real-time safe. */
#pragma once

#include "dsp/offline/recording.h"

#include <stddef.h>

enum {
    CLEAN_MAX_CHANNELS = 8, /* of the primary, and of the reference */
    CLEAN_MAX_HOURS = 6,    /* of either recording */
    CLEAN_MAX_THREADS = 64,
    CLEAN_MAX_SUPPRESS_DB = 60,
    CLEAN_MAX_SPEED_PERCENT = 2, /* by which the two may differ and still be matched */
};

/* An offset is how far into the reference the primary's first frame lies, in seconds. It is
 * positive when the reference began first, and negative when the primary did. */
typedef enum {
    OFFSET_UNKNOWN,
    OFFSET_HINTED, /* as by time stamps: decides between matches that are equally good */
    OFFSET_FORCED, /* nothing is searched: the echo lies within a quarter of a second of it */
} OffsetKind;

/* Zero is the default of every field but `rate`. */
typedef struct {
    double rate; /* Hz, of both recordings, MIN_RATE..MAX_RATE */
    OffsetKind offset_kind;
    double offset_s;
    double suppress_db; /* depth of residual suppression */
    uint32_t threads;   /* 0 takes one for each processor */
} CleanOptions;

typedef struct {
    Recording primary, reference; /* a sample that is not finite counts as 0 */
    CleanOptions options;
    Destination destination; /* gets as many frames and channels as the primary has */
    Progress progress;
} CleanJob;

typedef enum {
    CLEAN_OK,
    CLEAN_BAD_RATE,
    CLEAN_BAD_CHANNELS,
    CLEAN_BAD_OPTION,
    CLEAN_TOO_LONG,
    CLEAN_NO_MEMORY,
    CLEAN_READ_FAILED,
    CLEAN_WRITE_FAILED,
    CLEAN_CANCELLED,
} CleanStatus;

/* With any but the first, the primary was written bit for bit. */
typedef enum {
    VERDICT_FOUND,
    VERDICT_SILENT_PRIMARY,
    VERDICT_SILENT_REFERENCE,
    VERDICT_TOO_SHORT,  /* a recording is too short to learn from */
    VERDICT_NO_OVERLAP, /* the forced offset leaves them no time in common */
    VERDICT_NO_MATCH,   /* nothing of the reference is heard in the primary */
} CleanVerdict;

/* A stretch of the primary in which the reference plays without a break. A pause, a skip or a
 * dropped silence lies between two of them. */
typedef struct {
    double start_s, end_s; /* in the primary */
    double reference_s;    /* the place in the reference that is heard at `start_s` */
    double speed;          /* seconds of reference in a second of primary: 0.995 is 0.5% slow */
} CleanPassage;

/* The alignment at one moment. */
typedef struct {
    double primary_s;
    double reference_s; /* the place that is heard then; NaN outside every passage */
} CleanPoint;

typedef struct {
    CleanVerdict verdict;
    double offset_s; /* as the first passage has it */
    double speed;    /* the mean over the passages, by their lengths */
    double wow;      /* RMS of the speed about each passage's own, as a fraction */
    double found_s;  /* the length of the passages together */

    double ring_s;   /* in which the room's echo falls by 60 dB; 0 if it has no tail to tell by */
    double filter_s; /* the filter's length after the first arrival, at its longest */
    double lookahead_s;  /* and before it */
    double reduction_db; /* primary over output in the passages, in power */

    CleanPassage* passages; /* in the primary's order */
    size_t passage_count;
    CleanPoint* points; /* evenly spaced over the primary, a few thousand at most */
    size_t point_count;
} CleanFindings;

/* What clean_run() would refuse at once. It reads nothing, and calls nothing back. */
CleanStatus clean_check(const CleanJob* job);

/* The findings hold only with CLEAN_OK. Whatever it returns, clean_findings_free() follows. */
CleanStatus clean_run(const CleanJob* job, CleanFindings* findings);

void clean_findings_free(CleanFindings* findings);

/* Each gives the cause in a few words, in lower case, to follow a colon. */
const char* clean_status_text(CleanStatus status);
const char* clean_verdict_text(CleanVerdict verdict);
