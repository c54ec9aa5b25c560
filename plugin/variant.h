/* One LV2 plugin: a job with a number of channels. */
#pragma once

#include "plugin/display/legend.h"
#include "plugin/lib/quell.h"
#include "plugin/ports.h"

typedef struct {
    LV2_Descriptor lv2;
    QuellJob job;
    PortTable ports;
    const Legend* legend;
} Variant;
