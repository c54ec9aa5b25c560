/* A canceller and the signals that it is to play, outside any plugin. */
#pragma once

#include "dsp/jobs/echo.h"
#include "host-test/tests/support/signals.h"

typedef struct {
    Layout layout;
    Signal reference[MAX_CHANNELS], primary[MAX_CHANNELS], out[MAX_CHANNELS];
    Settings settings;
    Canceller* canceller;
    size_t next; /* frame */
} Run;

/* With default settings, and silence for every signal. */
Run run_make(Layout layout, double seconds);

/* Plays up to a frame, with the settings as they now are. */
Report run_until(Run* run, size_t end);

/* Plays the rest, and frees the canceller. */
Report run_finish(Run* run);
