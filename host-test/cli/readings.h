/* A plugin's readings in one line, as the meter and the summary show them. */
#pragma once

#include "host-test/cli/text/text.h"
#include "host-test/host/plugin.h"

/* Such as "frequency 50.02 Hz  level -43.1 dB", or "reduction 0.2 31.5 dB" for those of each
 * microphone. The status and the latency are left out. */
Text readings_format(const Plugin* plugin, const float values[MAX_CONTROLS]);
