/* Pools the evidence of all bands, and sets their rules: is there an echo, has it grown or shrunk,
 * and is its path moving? One band can tell none of this from a talker. Hundreds together can. */
#pragma once

#include "dsp/adapt/subband/bands.h"

#include <stdbool.h>

/* A Regression over the last few cycles. */
typedef struct {
    double sum, scatter, power;
} Finding;

typedef struct {
    Evidence evidence; /* of the current cycle */
    Finding fit, trend;
    BandRules rules;

    bool fresh;           /* the bands are to be cleared in the next hop */
    bool found;           /* there is an echo */
    bool news;            /* the last cycle's taps are worth publishing */
    uint32_t age;         /* cycles since the start, up to a few */
    uint32_t published;   /* cycles since the bands' taps went into use, up to a few */
    double process_noise; /* per second, while nothing is reopened */
    double converging_s;  /* for which the path is still new */
    double waiting_s;     /* of echo, until the bands replace the path they began from */
    double heard_s;       /* of echo that the taps rest on, up to a few */
    double doubted_s;     /* for which the fit has been poor */
    double idle_s;        /* for which the taps have predicted next to nothing */
    double searched_s;    /* for which no echo has been found */
    float top_ceiling;    /* the highest in that time */
} AdaptationControl;

/* What the bands begin from. */
typedef enum {
    ORIGIN_NOTHING,
    ORIGIN_SKETCH, /* a path that was only begun */
    ORIGIN_PATH,
} Origin;

void adaptation_control_start(AdaptationControl* control, Origin origin);

/* Whether the bands have had too little echo to have learned a good path. */
bool adaptation_control_is_young(const AdaptationControl* control);

/* At the end of a cycle of `seconds`: sets the rules for the next. `memory` is in seconds, and
 * `playing` says that the reference is well above any noise floor. */
void adaptation_control_conclude(AdaptationControl* control, double seconds, double memory,
                                 bool playing);
