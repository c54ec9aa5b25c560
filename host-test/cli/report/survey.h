/* All that is measured on a take while it streams by. */
#pragma once

#include "dsp/base/arena.h"
#include "host-test/cli/report/levels.h"
#include "host-test/cli/report/likeness.h"
#include "host-test/cli/report/spectra.h"
#include "host-test/host/error.h"

typedef struct {
    Likeness likeness;
    Levels levels;
    Spectra* spectra; /* NULL unless they are wanted */
} Survey;

/* It lives in `arena`. Returns NULL if memory runs out. A layout may have no references, where they
 * are not in step with the primary, and then there is no likeness. */
Survey* survey_new(const Layout* layout, bool with_spectra, Arena* arena, Error* error);

/* Takes NULL too. */
void survey_close(Survey* survey);

void survey_block(Survey* survey, const Block* block);
