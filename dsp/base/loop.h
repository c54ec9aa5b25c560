/* What the two halves of the feedback job tell each other about the acoustic loop. */
#pragma once

#include <stdbool.h>

/* From the learner to the send. */
typedef struct {
    double peak;    /* amplitude of the last path that was found, at its strongest frequency */
    double ringing; /* what the loop meter reads now */
    double rung;    /* and over the last seconds */
    bool found;     /* the path in use is seen to predict the microphone */
    double lost;    /* the share of that path's power that has just ceased to be cancelled */
    bool regained;  /* in this tick, that path has come back */
} LoopFindings;

/* From the send to the learner. */
typedef struct {
    double gain;     /* amplitude, from the microphone to the output */
    double shift_hz; /* in use */
    double cut;      /* in this tick the gain was multiplied by this to stop a howl; otherwise 1 */
    bool ducked;
    bool bypassed;
} LoopState;
