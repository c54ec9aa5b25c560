#include "host-test/cli/report/survey.h"

Survey* survey_new(const Layout* layout, bool with_spectra, Arena* arena, Error* error)
{
    Survey* survey = ARENA_NEW(arena, Survey, 1);
    Spectra* spectra = with_spectra ? ARENA_NEW(arena, Spectra, 1) : NULL;
    const Likeness likeness =
        layout->references > 0 ? likeness_make(layout->rate, arena) : (Likeness){0};
    if (arena->failed || !fft_acquire()) {
        error_set(error, OUT_OF_MEMORY);
        return NULL;
    }
    survey->likeness = likeness;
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

void survey_block(Survey* survey, const Block* block)
{
    const Layout* layout = &survey->levels.layout;
    levels_add(&survey->levels, block);
    if (layout->references > 0) {
        likeness_add(&survey->likeness, block);
    }
    if (survey->spectra) {
        spectra_add(survey->spectra, layout, block);
    }
}
