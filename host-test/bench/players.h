/* Quell, and the libraries that it is measured against. */
#pragma once

#include "host-test/bench/table.h"
#include "host-test/bench/trial.h"

/* The built plugin, through its ports. */
extern const Player QUELL;

/* These take one primary and one reference. SpeexDSP's frame is the trial's block. */
extern const Player SPEEX, LIQUID_RLS, LIQUID_LMS;

const char* algorithm_label(int algorithm);

/* Plays the trial up to a time, and reads a control. */
double quell_reading(const Trial* trial, const char* symbol, double time);

/* Quell's mean load from a time on, with each instruction set of the tables. */
Figures quell_loads(Trial trial, double from);
