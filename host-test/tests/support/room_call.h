/* A call in a small room, at a rate that keeps the tests quick. */
#pragma once

#include "host-test/tests/support/run.h"

#define CALL_RATE 16000.0

/* The voice that the loudspeaker plays, and one at the microphone that is as loud as its echo. */
Signal far_end(double seconds);
Signal near_end(double seconds);

/* A microphone's own noise, 50 dB down. */
Signal hiss(double seconds);

/* What `x` becomes in one of many rooms that ring for 0.2 s. */
Signal in_room(Signal x, uint64_t seed);

typedef struct {
    Run run;
    Signal echo, wanted;
} Call;

/* The order spans the room, and all else is as by default. */
Call call_make(Signal reference, Signal echo, Signal wanted);

/* The same, played to its end. */
Call call_played(Signal reference, Signal echo, Signal wanted);

/* In dB between two times. */
double call_removed(const Call* call, double from, double to);
double call_intact(const Call* call, double from, double to);
