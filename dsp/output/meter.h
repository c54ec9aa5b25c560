/* Watches the levels, and says what the canceller is achieving. */
#pragma once

#include "dsp/base/levels.h"
#include "dsp/base/settings.h"

typedef struct {
    Levels mean;
    float primary, output; /* quick means of those levels */
    float reduction_db;    /* their ratio, averaged in decibels so that it follows a deep fall */
    float reference_peak;  /* of the mean, slowly falling */
    double silent_s[2];    /* for how long the reference and the primary are so */
    double fruitless_s;    /* of playing reference since anything was removed */
    bool cancelling;
    bool suppressing; /* the suppressor follows an echo by its envelope */
} Meter;

void meter_watch(Meter* meter, const Levels* levels, double rate);

/* Starts the verdict afresh, when the path is forgotten. */
void meter_forget(Meter* meter);

double meter_reduction_db(const Meter* meter);

Status meter_status(const Meter* meter, const Settings* settings);
