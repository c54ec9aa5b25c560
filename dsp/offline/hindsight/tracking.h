/* Follows a path that never quite holds still. */
#pragma once

#include "dsp/offline/hindsight/response.h"

/* Adds to the problem's estimate what the early taps' wandering about the response explains. */
void tracking_refine(const Problem* problem, const Response* response, Range frames);
