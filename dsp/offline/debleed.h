/* Takes each voice out of everyone else's microphone, in hindsight. The microphones may be on
 * separate recorders, which are lined up, and each result stays on its own recorder's timeline. It
 * does not depend on the number of threads. Not real-time safe. */
#pragma once

#include "dsp/offline/clean.h"

enum {
    DEBLEED_MAX_MICROPHONES = 16,
};

/* Its channels are microphones that share a clock. */
typedef struct {
    Recording recording;     /* at most CLEAN_MAX_HOURS; a sample that is not finite counts as 0 */
    Destination destination; /* gets as many frames and channels */
    bool stamped;            /* it has a time stamp, which decides between equal matches: */
    double stamp_s;          /* that of its first frame, on any clock */
} Recorder;

/* The microphones are numbered through the recorders' channels, and there are at least two. */
typedef struct {
    Recorder recorders[DEBLEED_MAX_MICROPHONES];
    uint32_t recorder_count;
    CleanOptions options; /* the offset is not used */
    Progress progress;
} DebleedJob;

/* How a recorder lies against the leading one, to within the time that sound takes between them. */
typedef struct {
    bool matched;    /* or else it was left at its time stamp, or at the leader's start */
    double start_s;  /* after the leader's; negative if it began first */
    double speed;    /* its frames to one of the leader's */
    uint32_t breaks; /* at which either was paused, or dropped something */
} RecorderFindings;

/* One voice in another microphone, in dB against that voice in its own. */
typedef struct {
    bool heard;
    double before_db;
    double after_db; /* the median of what is there instead, with noise and the own voice */
    bool twins;      /* the two hear the same, as a stereo pair does, and were left to each other */
} LeakFindings;

typedef struct {
    uint32_t leader; /* the longest recorder */
    RecorderFindings recorders[DEBLEED_MAX_MICROPHONES];
    LeakFindings leaks[DEBLEED_MAX_MICROPHONES][DEBLEED_MAX_MICROPHONES]; /* [into][from] */
} DebleedFindings;

/* The findings hold only with CLEAN_OK. A microphone that hears no other is written bit for bit. */
CleanStatus debleed_run(const DebleedJob* job, DebleedFindings* findings);
