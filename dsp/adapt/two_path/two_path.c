/* The order of things around a time-domain filter:
 *
 *   references -> whitener -> feeder -> filter -> transfer -> convolver
 *
 * A filter that breaks, or whose estimate runs away, leaves the rest of its tick to the convolver
 * and starts again from the convolver's path. */
#include "dsp/adapt/two_path/two_path.h"

#include "dsp/adapt/two_path/feeder.h"
#include "dsp/adapt/two_path/foreground.h"
#include "dsp/adapt/two_path/transfer.h"
#include "dsp/base/numbers.h"

#include <string.h>

/* The shortest memory under protection, in frames for each weight. It keeps the misadjustment,
 * N (1 - lambda) / 2, at -12 dB. */
static const double PROTECTED_MEMORY = 8;

/* An estimate has run away at 40 dB over the primaries' peak, taken as -20 dBFS at least. */
static const double RUNAWAY = 100;
static const double LEAST_PEAK = 0.1;

/* The regularization would stifle references that lie 15 dB below the power that it is meant for.
 * Their power is taken as 10 dB below its peak. */
static const double STIFLED = 0.03;
static const double CREST = 10;

typedef enum {
    RUNNING,
    RENEWING,  /* the filter starts again at the next tick, from the foreground filter */
    STARTING,  /* the same, and so does its protection */
    DIVERGING, /* the same, but that path may be the cause */
} Condition;

struct TwoPath {
    Layout layout;
    Settings settings;
    Condition condition;
    bool learned;   /* from any frame of this tick */
    double peak;    /* of the primaries since the start */
    double loudest; /* the references' peak power since the start, under protection */
    Loan borrowed;  /* holds the feeder's and the runner's arrays */
    Feeder feeder;
    Runner runner;
    Transfer transfer;
};

TwoPath* two_path_new(Arena* arena, const Layout* layout, Isa isa, Convolver* convolver, Loan loan)
{
    TwoPath* two_path = ARENA_NEW(arena, TwoPath, 1);
    if (two_path) {
        two_path->layout = *layout;
        arena->loan = loan;
        two_path->feeder = feeder_make(arena, layout, MAX_CAP, isa);
        two_path->runner = runner_make(arena, layout, isa);
        two_path->borrowed = (Loan){loan.start, loan.bytes - arena->loan.bytes};
        arena->loan = (Loan){0};
        two_path->transfer = transfer_make(convolver, layout->rate, false);
    }
    return two_path;
}

uint32_t two_path_taps(const Layout* layout, const Settings* settings)
{
    return min_u32(settings->order, filter_type(settings->algorithm)->cap[layout->references - 1]);
}

static double lambda_in_force(const Layout* layout, const Settings* settings)
{
    return filter_lambda(filter_type(settings->algorithm), settings_lambda(settings, layout->rate),
                         two_path_taps(layout, settings) * layout->references,
                         settings->protect ? PROTECTED_MEMORY : TEXTBOOK_MEMORY);
}

double two_path_memory(const Layout* layout, const Settings* settings)
{
    if (filter_type(settings->algorithm)->forgets) {
        return 1 / (layout->rate * (1 - lambda_in_force(layout, settings)));
    }
    /* The time constant of a gradient form on white noise. */
    return two_path_taps(layout, settings) * layout->references / (settings->step * layout->rate);
}

static void assume_nothing(TwoPath* two_path)
{
    whitener_clear(&two_path->feeder.whitener);
    two_path->runner.filter.power = NOMINAL_POWER;
    two_path->runner.filter.broke = false;
    two_path->condition = STARTING;
}

void two_path_tune(TwoPath* two_path, const Settings* settings)
{
    if (settings->protect != two_path->settings.protect) {
        assume_nothing(two_path);
    }
    two_path->settings = *settings;
    two_path->runner.filter.lambda = lambda_in_force(&two_path->layout, settings);
    two_path->runner.filter.step = settings->step;
}

void two_path_start(TwoPath* two_path, const Settings* settings)
{
    Convolver* convolver = two_path->transfer.convolver;
    const uint32_t order = two_path_taps(&two_path->layout, settings);
    if (convolver_length(convolver) > order) {
        convolver_shift(convolver, 0, order);
    }
    if (two_path->borrowed.bytes > 0) {
        memset(two_path->borrowed.start, 0, two_path->borrowed.bytes);
    }
    two_path_tune(two_path, settings);
    assume_nothing(two_path);
}

static void follow_level(TwoPath* two_path)
{
    Filter* filter = &two_path->runner.filter;
    feeder_begin_tick(&two_path->feeder, filter->lambda);
    filter->loudness = two_path->feeder.loudness;
    two_path->loudest = fmax(two_path->loudest, filter->loudness / two_path->feeder.line.size);
    filter->power = clamp(two_path->loudest / CREST, filter->power, NOMINAL_POWER);
    filter->delta = two_path->settings.regularization * (filter->power / NOMINAL_POWER);
}

static void start_filter(TwoPath* two_path, const Span* span)
{
    const Settings* settings = &two_path->settings;
    Convolver* convolver = two_path->transfer.convolver;
    Filter* filter = &two_path->runner.filter;
    if (two_path->condition == DIVERGING && !settings->protect) {
        convolver_publish(convolver, 0);
    }
    if (two_path->condition != RENEWING) {
        two_path->transfer = transfer_make(convolver, two_path->layout.rate, settings->protect);
        two_path->peak = LEAST_PEAK;
        two_path->loudest = 0;
    }
    filter->order = two_path_taps(&two_path->layout, settings);
    filter->protect = settings->protect;
    foreground_read(convolver, filter);
    feeder_start(&two_path->feeder, filter->order, settings->protect, span);
    follow_level(two_path);
    runner_start(&two_path->runner, filter_type(settings->algorithm), filter->order,
                 input_line_regressor(&two_path->feeder.line));
}

static void begin_tick(TwoPath* two_path, const Span* span)
{
    Runner* runner = &two_path->runner;
    if (two_path->condition != RUNNING) {
        start_filter(two_path, span);
    } else {
        if (two_path->settings.protect && !runner->type->forgets &&
            feeder_whiten(&two_path->feeder, span)) {
            runner->type->start(&runner->filter, input_line_regressor(&two_path->feeder.line));
        }
        follow_level(two_path);
    }
    two_path->condition = RUNNING;
    two_path->learned = false;
}

/* Quiet references count as a signal only once they are heard in a primary. Until then they may be
 * the noise before one. */
static void end_tick(TwoPath* two_path)
{
    Runner* runner = &two_path->runner;
    RoundResult result = transfer_end_tick(&two_path->transfer, runner);
    const double power = two_path->loudest / CREST;
    if (result.heard && power > 0 && power < STIFLED * runner->filter.power) {
        runner->filter.power = power;
        result.outgrown = runner->type->forgets;
    }
    two_path->condition = result.lost ? STARTING : result.outgrown ? RENEWING : RUNNING;
}

/* Writes the frame's estimates at a place in the span, unless they have run away. */
static bool accept(TwoPath* two_path, const Frame* frame, uint32_t place, float* const estimate[])
{
    for (uint32_t p = 0; p < two_path->layout.primaries; ++p) {
        const double size = fabs(frame->desired[p]);
        two_path->peak = size > two_path->peak ? size : two_path->peak;
        if (!(fabs(frame->estimate[p]) <= RUNAWAY * two_path->peak)) {
            return false;
        }
        estimate[p][place] = (float)frame->estimate[p];
    }
    return true;
}

static void learn(TwoPath* two_path, const Span* span, float* const estimate[])
{
    Frame frames[TICK];
    uint32_t places[TICK] = {0};
    uint32_t count = 0;
    for (uint32_t n = 0; n < span->frames; ++n) {
        if (feeder_take(&two_path->feeder, span, n, &frames[count])) {
            transfer_watch(&two_path->transfer, &two_path->runner, span, n, &frames[count]);
            places[count++] = n;
        }
    }
    if (count == 0) {
        return;
    }
    const uint32_t sound = runner_learn(&two_path->runner, frames, count);
    two_path->condition = sound < count ? RENEWING : RUNNING;
    two_path->learned = true;
    for (uint32_t i = 0; i < sound; ++i) {
        if (!accept(two_path, &frames[i], places[i], estimate)) {
            two_path->condition = DIVERGING;
            return;
        }
    }
}

/* The estimate for frames that the filter does not take: the convolver's, unless it ran away. */
static void fall_back(const TwoPath* two_path, const Span* span, float* const estimate[])
{
    for (uint32_t p = 0; p < two_path->layout.primaries; ++p) {
        for (uint32_t n = 0; n < span->frames; ++n) {
            const float held = span->estimate[p][n];
            estimate[p][n] = fabsf(held) <= (float)(RUNAWAY * LEAST_PEAK) ? held : 0;
        }
    }
}

bool two_path_process(TwoPath* two_path, const Span* span, float* const estimate[])
{
    if (span->time % TICK == 0) {
        begin_tick(two_path, span);
    }
    fall_back(two_path, span, estimate);
    if (two_path->condition == RUNNING) {
        Whitened room;
        const Span white = whitener_process(&two_path->feeder.whitener, span, &room);
        learn(two_path, &white, estimate);
    }
    if (span_ends_tick(span) && two_path->condition == RUNNING && two_path->learned) {
        end_tick(two_path);
    }
    return !two_path->settings.protect;
}
