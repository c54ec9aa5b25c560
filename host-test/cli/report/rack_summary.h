/* What `quell render` says of the plugins that take no reference. */
#pragma once

#include "host-test/cli/rack.h"
#include "host-test/cli/report/summary.h"

/* Adds at most one warning. */
void rack_advise(const Rack* rack, const Levels* levels, Warnings* warnings);

void rack_summary_print(const Summary* summary, const Rack* rack);
bool rack_summary_print_json(const Summary* summary, const Rack* rack, Error* error);
