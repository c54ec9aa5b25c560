/* Times a canceller on a scene, block by block, on the thread's own CPU clock. Each block's time is
 * its best over several runs, which leaves out whatever else the machine was doing. */
#pragma once

#include "dsp/base/simd/isa.h"
#include "host-test/tests/bundle/support/scene.h"

enum {
    RATE = 48000,     /* Hz */
    USUAL_BLOCK = 256 /* frames */
};

/* A control that moves. A list of them is in order of time, and ends with one without a symbol. */
typedef struct {
    double time; /* s */
    const char* symbol;
    float value;
} Change;

typedef struct {
    Scene scene;
    uint32_t block; /* frames */
    uint32_t order;
    const Change* changes; /* Quell's alone; may be NULL */
    Isa isa;               /* Quell's alone */
} Trial;

/* A canceller under trial. Only play() is timed. The scene's output is whole after close(). */
typedef struct {
    void* (*open)(const Trial* trial);
    void (*play)(void* self, const Trial* trial, size_t first);
    void (*close)(void* self, const Trial* trial);
} Player;

/* Each block's time as a share of its period, in percent. It is freed with the signals. */
Signal trial_run(const Trial* trial, const Player* player);

/* The mean of those shares from a time on, which is the share of one core. */
double mean_load(Signal loads, double from);

/* How far the echo was down over the last quarter of the last run, in dB. */
double trial_removed_db(const Trial* trial);

void trial_set_runs(int count);
int trial_runs(void);

double cpu_seconds(void);
