#include "dsp/delay/aligner.h"

#include "dsp/base/numbers.h"

/* Taps kept before the first arrival, for a converter's pre-ringing and for a step toward the
 * loudspeaker. A short filter keeps a quarter of itself. */
static const double LEAD_S = 0.006;

/* The lead may be this many times shorter or longer before the line is moved. */
static const double LEAD_LATITUDE = 3;

/* While a path fits and is not young, the delay estimator works in one tick out of these. */
static const uint64_t IDLE_PACE = 3;

void aligner_init(Aligner* aligner, Arena* arena, const Layout* layout, Isa isa, const Stft* stft,
                  const Comparison comparisons[], Convolver* convolver)
{
    aligner->comparisons = comparisons;
    aligner->layout = *layout;
    aligner->convolver = convolver;
    aligner->line = delay_line_make(arena, layout, isa);
    aligner->stft = stft;
    aligner->spectra = cross_spectra_make(arena, aligner->stft, aligner->line.longest);
    aligner->estimator = gcc_phat_make(arena, &aligner->spectra);
    aligner->tracker = delay_tracker_make(arena, layout, &aligner->spectra, convolver);
}

double aligner_delay(const Aligner* aligner)
{
    return aligner->line.delay - aligner->lookahead;
}

double aligner_lag(const Aligner* aligner)
{
    return aligner_delay(aligner) + aligner->onset;
}

uint32_t aligner_arrival(const Aligner* aligner)
{
    return (uint32_t)clamp(aligner->onset, 0, MAX_ORDER);
}

Path aligner_origin(const Aligner* aligner)
{
    const double drift = delay_log_drift(&aligner->log, aligner->drift.rate);
    const double delay = aligner_delay(aligner) - delay_log_change(&aligner->log, drift);
    return (Path){.delay = clamp(delay, -aligner->line.longest, aligner->line.longest),
                  .drift = drift};
}

/* Shifts the taps to make up for a first tap that has moved `frames` later. */
static void compensate(Aligner* aligner, double frames)
{
    const int32_t shift = (int32_t)lround(clamp(frames, -MAX_ORDER, MAX_ORDER));
    if (shift != 0) {
        convolver_shift(aligner->convolver, shift, convolver_capacity(aligner->convolver));
        delay_tracker_clear(&aligner->tracker);
        aligner->onset -= shift;
    }
    convolver_realign(aligner->convolver);
}

static uint32_t strongest_tap(const Convolver* convolver)
{
    const float* taps = convolver_taps(convolver, 0, 0);
    const uint32_t length = convolver_length(convolver);
    uint32_t strongest = 0;
    float height = 0;
    for (uint32_t k = 0; k < length; ++k) {
        if (fabsf(taps[k]) > height) {
            height = fabsf(taps[k]);
            strongest = k;
        }
    }
    return strongest;
}

void aligner_restart(Aligner* aligner, double delay, double drift, uint32_t lookahead)
{
    aligner->lookahead = lookahead;
    aligner->forgotten = aligner->watching = aligner->confirmed = false;
    aligner->log = (DelayLog){.rate = aligner->layout.rate};
    drift_start(&aligner->drift, drift);
    delay_line_restart(&aligner->line, delay + lookahead);
    compensate(aligner, aligner_delay(aligner) - delay);
    aligner->onset = strongest_tap(aligner->convolver);
}

void aligner_forget(Aligner* aligner)
{
    drift_start(&aligner->drift, 0);
    delay_log_forget(&aligner->log);
    aligner->confirmed = false;
    aligner->forgotten = true;
    aligner->watching = false;
    aligner->onset = 0;
}

static double wanted_delay(const Aligner* aligner, const Settings* settings, uint32_t lookahead)
{
    if (!settings->align) {
        return round(settings->delay_ms * aligner->layout.rate / 1000);
    }
    if (aligner->forgotten || aligner->line.delay == 0) {
        return 0;
    }
    const double more = (double)lookahead - aligner->lookahead;
    return clamp(aligner->line.delay + more, 0, aligner->line.longest);
}

bool aligner_must_move(const Aligner* aligner, const Settings* settings, uint32_t lookahead)
{
    return lookahead != aligner->lookahead ||
           wanted_delay(aligner, settings, lookahead) != aligner->line.delay;
}

PathChange aligner_obey(Aligner* aligner, const Settings* settings, uint32_t lookahead)
{
    PathChange change = CHANGE_NONE;
    if (aligner_must_move(aligner, settings, lookahead)) {
        const double before = aligner_delay(aligner);
        delay_line_jump(&aligner->line, wanted_delay(aligner, settings, lookahead));
        aligner->lookahead = lookahead;
        aligner->watching = false;
        compensate(aligner, aligner_delay(aligner) - before);
        change = CHANGE_PATH;
    }
    if (aligner->forgotten || !settings->align) {
        aligner->onset = 0;
    }
    aligner->forgotten = false;
    return change;
}

void aligner_begin_tick(Aligner* aligner, const Settings* settings)
{
    Drift* drift = &aligner->drift;
    if (!settings->align && drift->locked) {
        drift_start(drift, 0);
    }
    const double push = aligner->watching ? drift->push : 0;
    const double before = aligner->line.delay;
    delay_line_glide(&aligner->line, (drift->rate + push) * TICK);
    delay_log_tick(&aligner->log, aligner->line.delay - before, drift_is_settled(drift));
}

/* Moves the line by about `frames`, and the taps against it. */
static PathChange recentre(Aligner* aligner, double frames)
{
    const double before = aligner->line.delay;
    const double step = clamp(round(frames), -floor(before), floor(aligner->line.longest - before));
    if (step == 0) {
        return CHANGE_NONE;
    }
    delay_line_jump(&aligner->line, before + step);
    compensate(aligner, step);
    return CHANGE_PATH;
}

static PathChange place(Aligner* aligner, Arrival arrival, uint32_t taps, bool known)
{
    const double delay = aligner->line.delay;
    const double lead = fmin(LEAD_S * aligner->layout.rate, taps / 4.0);
    /* A gliding line needs some delay of its own to interpolate in. */
    const double least = aligner->drift.locked ? fmin(arrival.first / 2, 4 * SINC_REACH) : 0;
    const double wanted = fmax(arrival.first - lead, fmax(least, 0));
    /* The drift loop holds a known path in its place, while the estimator's peak trails behind.
     * A peak that is further off than that is another path's. */
    const bool near =
        fabs(arrival.strongest - delay - aligner->onset) < LEAD_S * aligner->layout.rate;
    const bool followed = known && aligner->drift.locked && near;
    aligner->onset = followed ? aligner->onset : arrival.strongest - delay;
    const bool late =
        aligner->onset < lead / LEAD_LATITUDE - 1 && delay - wanted > lead / LEAD_LATITUDE;
    const bool early = arrival.first - delay > lead * LEAD_LATITUDE + 1;
    const bool cramped = delay < least / 4;
    return ((late || early) && !followed) || cramped ? recentre(aligner, wanted - delay)
                                                     : CHANGE_NONE;
}

/* A dropped or repeated buffer moves the echo by whole frames. */
static PathChange rejoin(Aligner* aligner, double delay)
{
    const double before = aligner->line.delay;
    const double wanted = before + round(delay - before);
    /* A path that has never fitted was stored with a wrong delay, and the new one replaces that. */
    aligner->log.jumped += aligner->confirmed ? wanted - before : 0;
    delay_tracker_restore(&aligner->tracker);
    gcc_phat_clear(&aligner->estimator);
    delay_line_jump(&aligner->line, wanted);
    compensate(aligner, aligner->line.delay - wanted);
    return CHANGE_PATH;
}

static void listen(Aligner* aligner, const Span* tick, const Findings* findings)
{
    const Layout* layout = &aligner->layout;
    const float* reference[MAX_STAGE_CHANNELS];
    const float* primary[MAX_STAGE_CHANNELS];
    for (uint32_t r = 0; r < layout->references; ++r) {
        reference[r] = history_end(&aligner->line.input[r]);
    }
    for (uint32_t p = 0; p < layout->primaries; ++p) {
        primary[p] = tick->primary[p] + TICK;
    }
    cross_spectra_listen(&aligner->spectra, layout, reference, primary);
    RoughDrift rough;
    if (skew_listen(&aligner->skew, &aligner->spectra, aligner->line.delay + aligner->onset,
                    &rough) &&
        !isnan(aligner->estimator.last)) {
        drift_suggest(&aligner->drift, rough.rate, rough.deviation);
    }
    aligner->drift.push = 0;
    if (findings->known && !findings->failing) {
        drift_listen(&aligner->drift, aligner->comparisons, layout->primaries,
                     aligner->stft->hop_s);
        aligner->confirmed = true;
    }
}

PathChange aligner_end_tick(Aligner* aligner, const Span* tick, const Settings* settings,
                            uint32_t taps, const Findings* findings)
{
    if (!settings->align || !settings->adapt) {
        aligner->watching = false;
        return CHANGE_NONE;
    }
    if (!aligner->watching) {
        cross_spectra_clear(&aligner->spectra);
        gcc_phat_clear(&aligner->estimator);
        delay_tracker_clear(&aligner->tracker);
        aligner->skew = (Skew){0};
        aligner->watching = true;
    }
    if (stft_due(aligner->stft, tick, STFT_TURN_ALIGNER)) {
        listen(aligner, tick, findings);
    }
    double delay = aligner->line.delay;
    if (delay_tracker_search(&aligner->tracker, findings->failing && !findings->young, &delay)) {
        return rejoin(aligner, delay);
    }
    Arrival arrival;
    const bool fits = convolver_length(aligner->convolver) > 0 && !findings->failing;
    if ((fits && !findings->young && tick->time / TICK % IDLE_PACE != 0) ||
        !gcc_phat_search(&aligner->estimator, delay + aligner->onset, taps / 3.0, &arrival)) {
        return CHANGE_NONE;
    }
    return place(aligner, arrival, taps, fits && findings->known);
}
