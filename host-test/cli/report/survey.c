#include "host-test/cli/report/survey.h"

#include <math.h>

/* Twice the step in which the lag is found. */
static const double LAG_TOLERANCE_MS = 0.55;

Survey* survey_new(const Layout* layout, bool with_spectra, Arena* arena, Error* error)
{
    Survey* survey = ARENA_NEW(arena, Survey, 1);
    Spectra* spectra = with_spectra ? ARENA_NEW(arena, Spectra, 1) : NULL;
    if (arena->failed || !fft_acquire()) {
        error_set(error, OUT_OF_MEMORY);
        return NULL;
    }
    survey->spectra = spectra;
    levels_begin(&survey->levels, layout);
    return survey;
}

void survey_close(Survey* survey)
{
    if (survey) {
        fft_release();
    }
}

void survey_add(Survey* survey, const Block* block)
{
    const Layout* layout = &survey->levels.layout;
    levels_add(&survey->levels, block);
    likeness_add(&survey->likeness, layout->rate, block);
    if (survey->spectra) {
        spectra_add(survey->spectra, layout, block);
    }
}

static void warn_of_lag(double lag_ms, Reach reach, Warnings* warnings)
{
    if (lag_ms < fmin(reach.from_ms, 0) - LAG_TOLERANCE_MS) {
        WARN(warnings, "swapped",
             "the inputs look swapped: the primary leads the reference by %.0f ms. The microphone "
             "comes first; for a reference that really is late, render with --set lookahead=MS",
             ceil(-lag_ms));
    } else if (lag_ms < reach.from_ms - LAG_TOLERANCE_MS ||
               lag_ms > reach.to_ms + LAG_TOLERANCE_MS) {
        WARN(warnings, "out-of-reach",
             "the echo comes %.0f ms after the reference, and the filter covers %.0f to %.0f ms: "
             "try --set delay=%.0f",
             lag_ms, reach.from_ms, reach.to_ms, fmax(0, floor(lag_ms) - 2));
    }
}

bool survey_warn(Survey* survey, Reach reach, Warnings* warnings)
{
    const uint32_t before = warnings->count;
    const Slice* whole = &survey->levels.whole;
    if (whole->energy[TRACK_PRIMARY] == 0) {
        WARN(warnings, "silent-primary", "the primary is silent");
    } else if (whole->energy[TRACK_REFERENCE] == 0) {
        WARN(warnings, "silent-reference", "the reference is silent, so nothing is removed");
    } else if (likeness_identical(&survey->likeness)) {
        WARN(warnings, "identical",
             "the inputs look identical: the reference should hold only the sound to remove");
    } else {
        warn_of_lag(likeness_lag_ms(&survey->likeness, survey->levels.layout.rate), reach,
                    warnings);
    }
    return warnings->count > before;
}
