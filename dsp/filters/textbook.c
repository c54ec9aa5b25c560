/* Normalised LMS, in place of every time-domain filter. */
#include "dsp/filters/textbook.h"

enum {
    CAP = 1024
};

struct Textbook {
    Layout layout;
    Convolver* convolver;
    Settings settings;
    uint32_t taps;
    double weights[MAX_CHANNELS][MAX_CHANNELS][CAP];
};

Textbook* textbook_new(Arena* arena, const Layout* layout, Isa isa, Convolver* convolver)
{
    (void)isa;
    Textbook* textbook = ARENA_NEW(arena, Textbook, 1);
    if (textbook) {
        textbook->layout = *layout;
        textbook->convolver = convolver;
    }
    return textbook;
}

uint32_t textbook_taps(const Layout* layout, const Settings* settings)
{
    (void)layout;
    return settings->order < CAP ? settings->order : CAP;
}

double textbook_memory(const Layout* layout, const Settings* settings)
{
    return 1 / (layout->rate * (1 - settings_lambda(settings, layout->rate)));
}

void textbook_start(Textbook* textbook, const Settings* settings)
{
    textbook->settings = *settings;
    textbook->taps = textbook_taps(&textbook->layout, settings);
    const uint32_t known = convolver_length(textbook->convolver);
    for (uint32_t p = 0; p < textbook->layout.primaries; ++p) {
        for (uint32_t r = 0; r < textbook->layout.references; ++r) {
            const float* taps = convolver_taps(textbook->convolver, p, r);
            for (uint32_t k = 0; k < textbook->taps; ++k) {
                textbook->weights[p][r][k] = k < known ? (double)taps[k] : 0;
            }
        }
    }
}

void textbook_tune(Textbook* textbook, const Settings* settings)
{
    textbook->settings = *settings;
}

static double learn(Textbook* textbook, const Span* span, uint32_t p, uint32_t n)
{
    double estimate = 0;
    double energy = textbook->settings.regularization;
    for (uint32_t r = 0; r < textbook->layout.references; ++r) {
        for (uint32_t k = 0; k < textbook->taps; ++k) {
            const double x = *(span->reference[r] + n - k);
            estimate += textbook->weights[p][r][k] * x;
            energy += x * x;
        }
    }
    const double gain = textbook->settings.step * ((double)span->primary[p][n] - estimate) / energy;
    for (uint32_t r = 0; r < textbook->layout.references; ++r) {
        for (uint32_t k = 0; k < textbook->taps; ++k) {
            textbook->weights[p][r][k] += gain * (double)*(span->reference[r] + n - k);
        }
    }
    return estimate;
}

static void publish(Textbook* textbook)
{
    for (uint32_t p = 0; p < textbook->layout.primaries; ++p) {
        for (uint32_t r = 0; r < textbook->layout.references; ++r) {
            float* draft = convolver_draft(textbook->convolver, p, r);
            for (uint32_t k = 0; k < textbook->taps; ++k) {
                draft[k] = (float)textbook->weights[p][r][k];
            }
        }
    }
    convolver_publish(textbook->convolver, textbook->taps);
}

bool textbook_process(Textbook* textbook, const Span* span, float* const estimate[])
{
    for (uint32_t p = 0; p < textbook->layout.primaries; ++p) {
        for (uint32_t n = 0; n < span->frames; ++n) {
            estimate[p][n] = (float)learn(textbook, span, p, n);
        }
    }
    if (span_ends_tick(span) && convolver_ready(textbook->convolver)) {
        publish(textbook);
    }
    return !textbook->settings.protect;
}
