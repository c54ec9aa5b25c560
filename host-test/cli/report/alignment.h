/* What `quell clean` found of the reference: in words, as JSON and as a picture. */
#pragma once

#include "dsp/offline/clean.h"
#include "host-test/cli/report/summary.h"
#include "host-test/cli/report/survey.h"

void alignment_print(const CleanFindings* findings, double length_s);

/* Says why nothing was removed, or why everything was, and what to do. */
void alignment_warn(const CleanFindings* findings, const Levels* levels, Warnings* warnings);

/* Adds its keys to `root`. */
void alignment_to_json(const CleanFindings* findings, json_t* root);

/* Writes a PNG. The survey has its spectra. `file` is the primary's name. */
bool alignment_plot(Output* output, const char* file, const Survey* survey,
                    const CleanFindings* findings, Error* error);

typedef struct {
    char text[48];
} Phrase;

/* Such as "250 ms" or "3:20", whatever its sign. */
Phrase time_in_words(double seconds);

/* Such as "40 ppm fast" or "0.5% slow". */
Phrase drift_in_words(double speed);
