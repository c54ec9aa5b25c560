/* What the jobs on whole recordings have in common: their limits, and their beginning and end. */
#pragma once

#include "dsp/offline/clean.h"
#include "dsp/offline/work.h"

/* Why a recording, or the options, are refused; or CLEAN_OK. */
CleanStatus procedure_check(const Recording* recording, uint32_t most_channels,
                            const CleanOptions* options);

/* The arena lasts as long as it runs. */
typedef void Procedure(void* context, Work* work, Arena* arena);

CleanStatus procedure_run(Procedure* procedure, void* context, uint32_t threads, Progress progress);
