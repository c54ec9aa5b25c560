/* The outlet of a job that only subtracts: limit, subtract, monitor and bypass. Where the estimate
 * is zero, a sample keeps its bits. */
#pragma once

#include "dsp/base/ramp.h"
#include "dsp/output/ceiling.h"
#include "dsp/output/silence.h"

typedef struct {
    double rate;
    Ceiling ceiling;
    Ramp monitor, bypass;
    Silence silence;
} PlainOutlet;

/* With every fade at its end. It is real-time safe. */
PlainOutlet plain_outlet_make(double rate, bool enabled, bool monitor_removed);

void plain_outlet_begin_tick(PlainOutlet* self, bool enabled, bool monitor_removed);

/* Frames from `first` of the tick on. It turns `estimate` into the output. */
void plain_outlet_process(PlainOutlet* self, const float* primary, uint32_t first, uint32_t frames,
                          float* estimate);

void plain_outlet_end_tick(PlainOutlet* self, const float primary[TICK]);
