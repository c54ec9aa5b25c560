/* What the user can set of the hum job, and what it reports back. */
#pragma once

#include "dsp/base/bounds.h"
#include "dsp/base/hum_profile.h"

#include <stdbool.h>

enum {
    HUM_SILENT_DB = -120 /* the level that is reported of what is not there */
};

/* The values are those of the `mains` port. */
typedef enum {
    MAINS_AUTOMATIC,
    MAINS_50_HZ,
    MAINS_60_HZ,
    MAINS_COUNT,
} Mains;

/* The defaults suit speech, singing and instruments alike. */
typedef struct {
    Mains mains;
    bool adapt;           /* false freezes the hum's waveform; the supply is still followed */
    bool enabled;         /* false passes the input bit for bit, and still follows the hum */
    bool monitor_removed; /* output what is taken out */
} HumSettings;

static const HumSettings DEFAULT_HUM_SETTINGS = {
    .mains = MAINS_AUTOMATIC,
    .adapt = true,
    .enabled = true,
};

/* The values are those of the `status` port. */
typedef enum {
    HUM_NO_INPUT,  /* the input is silent */
    HUM_SEARCHING, /* no hum has been found, and the input passes as it is */
    HUM_CANCELLING,
    HUM_FROZEN,
    HUM_BYPASSED,
    HUM_STATUS_COUNT,
} HumStatus;

/* Levels are RMS, in dB against a sample of 1, from HUM_SILENT_DB up. */
typedef struct {
    double frequency_hz; /* of the supply; 0 while no hum is found */
    double level_db;     /* of all the hum */
    HumStatus status;
    float harmonic_db[HUM_HARMONICS]; /* [k] is at k + 1 times the frequency */
} HumReport;
