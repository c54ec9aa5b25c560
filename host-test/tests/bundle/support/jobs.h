/* A scene for any plugin, and what to expect of it, so that one test serves them all. */
#pragma once

#include "host-test/tests/bundle/support/rig.h"

/* The first of the plugins that take no reference. */
#define PLUGIN_UNREFERENCED PLUGIN_BLEED_2

enum {
    JOBS = 4
};

static const PluginId ONE_OF_EACH_JOB[JOBS] = {PLUGIN_MONO, PLUGIN_BLEED_2, PLUGIN_FEEDBACK,
                                               PLUGIN_HUM};

typedef struct {
    double learned_s;  /* by when a new, small instance has learned job_scene() */
    double opening_s;  /* too short to learn it in, and long enough to measure */
    double removed_db; /* from then on */
} Expectation;

Expectation expectation(PluginId plugin);

/* The easiest of scenes for the plugin's job:
 *
 *   echo       white noise, through rooms that ring for 50 ms
 *   bleed      microphones that take turns at noise, and leak into each other
 *   feedback   white noise in a loop that rings, and does not howl
 *   hum        a buzz at 50 Hz over a faint hiss */
Scene job_scene(PluginId plugin, double rate, double seconds);

/* White noise up to 6 kHz, which is audible and the same at every rate from 16 kHz up. */
Signal dull_noise(double rate, double seconds, uint64_t seed);

/* Each source has a microphone, and reaches the others through a room: 12 dB down, all told. */
Scene table_scene(const Signal sources[], uint32_t count, double ringing_s);

/* Such a table, where each microphone in turn has noise for a quarter of a second. */
Scene taking_turns(uint32_t count, double rate, double seconds);

/* A microphone that hears `wanted`, and the output at `over_db` above the howling point. */
Scene loop_scene(Signal wanted, double over_db);

/* The harmonics of a supply that wanders by up to `wander_hz`. They are the same at every rate. */
Signal mains_buzz(double rate, double seconds, double hertz, double wander_hz);

Scene hum_scene(Signal buzz, Signal wanted);
