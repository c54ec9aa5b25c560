/* All that is measured on a take while it streams by, and the advice that follows from it. */
#pragma once

#include "dsp/base/arena.h"
#include "host-test/cli/report/levels.h"
#include "host-test/cli/report/likeness.h"
#include "host-test/cli/report/spectra.h"
#include "host-test/cli/text/messages.h"

typedef struct {
    Likeness likeness;
    Levels levels;
    Spectra* spectra; /* NULL unless they are wanted */
} Survey;

/* It lives in `arena`. Returns NULL if memory runs out. */
Survey* survey_new(const Layout* layout, bool with_spectra, Arena* arena, Error* error);

/* Takes NULL too. */
void survey_close(Survey* survey);

void survey_add(Survey* survey, const Block* block);

/* The lags, in ms, at which the filter can cancel an echo. */
typedef struct {
    double from_ms, to_ms;
} Reach;

/* Warns of an input that is silent, and of inputs that look identical, swapped or too far apart.
 * Returns whether it did. Call it once, at the end. */
bool survey_warn(Survey* survey, Reach reach, Warnings* warnings);
