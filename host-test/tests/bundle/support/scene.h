/* What a plugin hears, with the truth behind it and room for what it gives back. */
#pragma once

#include "dsp/base/bounds.h"
#include "host-test/host/bundle.h"
#include "host-test/tests/support/signals.h"

enum {
    LOOP_BLOCK = 256 /* frames */
};

/* A signal without samples stands for a port that is not connected. */
typedef struct {
    Layout layout;
    PluginId plugin;  /* if there are no references; otherwise the layout says */
    double loop_gain; /* above 0, playing makes the primary of what is wanted and of the output */
    Signal reference[MAX_CHANNELS];
    Signal echo[MAX_STAGE_CHANNELS];    /* [primary]: what should go */
    Signal wanted[MAX_STAGE_CHANNELS];  /* [primary]: what should stay */
    Signal primary[MAX_STAGE_CHANNELS]; /* echo + wanted */
    Signal out[MAX_STAGE_CHANNELS];
} Scene;

Scene mono_scene(Signal reference, Signal echo, Signal wanted);

/* Each reference plays `source`, with a seed of its own, into a room that rings for 50 ms. What is
 * wanted is a talker at `talker_db` against the echo, or none at -INFINITY, and a faint hiss. */
typedef Signal Source(double rate, double seconds, uint64_t seed);
Scene room_scene(Layout layout, double seconds, Source* source, double talker_db);

/* Two reflections of `x`, 10 ms apart, and nothing else. */
Scene sparse_scene(Signal x, double lag_s);

/* The same inputs, with outputs of its own. */
Scene retake(Scene scene);

/* The same, for a scene that has been played: a loop is cut, and its primary stays as it was. */
Scene replay(Scene scene);

/* Fills in the primary of a loop, for up to LOOP_BLOCK frames that are about to be played. */
void close_loop(const Scene* scene, size_t first, uint32_t frames);

PluginId plugin_id(const Scene* scene);
size_t frames_in(const Scene* scene, double seconds);
double duration(const Scene* scene);

/* How far the echo is down between two times, on the worst output. A loop's output is shifted
 * in frequency, so there it is how near the output's power is to that of what is wanted. */
double removed_db(const Scene* scene, double from, double to);

/* RMS between two times, against full scale. */
double level_db(Signal signal, double from, double to);

/* The same samples, between two times. */
Signal excerpt(Signal signal, double from, double to);

/* The size of the largest sample, or infinity if one is NaN. */
double largest(Signal signal);

/* Fails the test at the first sample whose bits differ. */
void assert_same_signal(Signal a, Signal b);
void assert_same_output(const Scene* a, const Scene* b);
