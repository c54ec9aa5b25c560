/* What a plugin hears, with the truth behind it and room for what it gives back. */
#pragma once

#include "dsp/base/bounds.h"
#include "host-test/tests/support/signals.h"

/* A signal without samples stands for a port that is not connected. */
typedef struct {
    Layout layout;
    Signal reference[MAX_CHANNELS];
    Signal echo[MAX_CHANNELS];    /* [primary]: what should go */
    Signal wanted[MAX_CHANNELS];  /* [primary]: what should stay */
    Signal primary[MAX_CHANNELS]; /* echo + wanted */
    Signal out[MAX_CHANNELS];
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

size_t frames_in(const Scene* scene, double seconds);
double duration(const Scene* scene);

/* How far the echo is down between two times, on the worst output. */
double removed_db(const Scene* scene, double from, double to);

/* The same samples, between two times. */
Signal excerpt(Signal signal, double from, double to);

/* The size of the largest sample, or infinity if one is NaN. */
double largest(Signal signal);

/* Fails the test at the first sample whose bits differ. */
void assert_same_signal(Signal a, Signal b);
void assert_same_output(const Scene* a, const Scene* b);
