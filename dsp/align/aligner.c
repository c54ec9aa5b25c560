#include "dsp/align/aligner.h"

#include "dsp/numbers.h"

Aligner aligner_make(Arena* arena, const Layout* layout, Isa isa, Convolver* convolver)
{
    return (Aligner){
        .layout = *layout,
        .convolver = convolver,
        .line = delay_line_make(arena, layout, isa),
    };
}

double aligner_delay(const Aligner* aligner)
{
    return aligner->line.delay - aligner->lookahead;
}

/* Shifts the taps to make up for a first tap that has moved `frames` later. */
static void compensate(Aligner* aligner, double frames)
{
    const int32_t shift = (int32_t)lround(clamp(frames, -MAX_ORDER, MAX_ORDER));
    convolver_shift(aligner->convolver, shift, MAX_ORDER);
    convolver_realign(aligner->convolver);
}

void aligner_restart(Aligner* aligner, double delay, double drift, uint32_t lookahead)
{
    aligner->lookahead = lookahead;
    aligner->drift = drift;
    aligner->forgotten = false;
    delay_line_restart(&aligner->line, delay + lookahead);
    if (aligner->line.delay != delay + lookahead) {
        compensate(aligner, aligner_delay(aligner) - delay);
    }
}

void aligner_forget(Aligner* aligner)
{
    aligner->drift = 0;
    aligner->forgotten = aligner->line.delay != 0;
}

static double wanted_delay(const Aligner* aligner, const Settings* settings, uint32_t lookahead)
{
    if (!settings->align) {
        return round(settings->delay_ms * aligner->layout.rate / 1000);
    }
    if (aligner->forgotten) {
        return 0;
    }
    const double more = (double)lookahead - aligner->lookahead;
    return aligner->line.delay == 0 ? 0
                                    : clamp(aligner->line.delay + more, 0, aligner->line.longest);
}

bool aligner_must_move(const Aligner* aligner, const Settings* settings, uint32_t lookahead)
{
    return lookahead != aligner->lookahead ||
           wanted_delay(aligner, settings, lookahead) != aligner->line.delay;
}

Upset aligner_obey(Aligner* aligner, const Settings* settings, uint32_t lookahead)
{
    if (!aligner_must_move(aligner, settings, lookahead)) {
        aligner->forgotten = false;
        return UPSET_NONE;
    }
    const double before = aligner_delay(aligner);
    delay_line_jump(&aligner->line, wanted_delay(aligner, settings, lookahead));
    aligner->lookahead = lookahead;
    aligner->forgotten = false;
    compensate(aligner, aligner_delay(aligner) - before);
    return UPSET_PATH;
}

Upset aligner_begin_tick(Aligner* aligner, const Settings* settings)
{
    if (!settings->align) {
        aligner->drift = 0;
    }
    delay_line_glide(&aligner->line, aligner->drift * TICK);
    return UPSET_NONE;
}
