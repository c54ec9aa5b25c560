/* The order of things around a time-domain filter:
 *
 *   references -> whitener -> feeder -> filter -> publisher -> convolver
 *
 * A filter that breaks, or whose estimate runs away, leaves the rest of its tick to the convolver
 * and starts again from the convolver's path. */
#include "dsp/filters/textbook.h"

#include "dsp/filters/feeder.h"
#include "dsp/filters/held_path.h"
#include "dsp/filters/publisher.h"
#include "dsp/numbers.h"

/* The shortest memory, in frames for each weight. Below the first, the taper of the prior outgrows
 * the data. The second keeps the misadjustment, N (1 - lambda) / 2, at -12 dB. */
static const double TEXTBOOK_MEMORY = 0.25;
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
    RENEWING,  /* the filter starts again at the next tick, from the held path */
    STARTING,  /* the same, and so does its protection */
    DIVERGING, /* the same, but that path may be the cause */
} Condition;

struct Textbook {
    Layout layout;
    Settings settings;
    Condition condition;
    bool learned;   /* from any frame of this tick */
    double peak;    /* of the primaries since the start */
    double loudest; /* the references' peak power since the start, under protection */
    Feeder feeder;
    Runner runner;
    Publisher publisher;
};

Textbook* textbook_new(Arena* arena, const Layout* layout, Isa isa, Convolver* convolver)
{
    Textbook* textbook = ARENA_NEW(arena, Textbook, 1);
    if (textbook) {
        textbook->layout = *layout;
        textbook->feeder = feeder_make(arena, layout, MAX_CAP, isa);
        textbook->runner = runner_make(arena, layout, isa);
        textbook->publisher = publisher_make(convolver, layout->rate, false);
    }
    return textbook;
}

uint32_t textbook_taps(const Layout* layout, const Settings* settings)
{
    return min_u32(settings->order, filter_type(settings->algorithm)->cap[layout->references - 1]);
}

static double lambda_in_force(const Layout* layout, const Settings* settings)
{
    if (!filter_type(settings->algorithm)->forgets) {
        return 1;
    }
    const double weights = textbook_taps(layout, settings) * layout->references;
    const double frames = weights * (settings->protect ? PROTECTED_MEMORY : TEXTBOOK_MEMORY);
    return fmax(settings_lambda(settings, layout->rate), 1 - 1 / fmax(frames, 2));
}

double textbook_memory(const Layout* layout, const Settings* settings)
{
    if (filter_type(settings->algorithm)->forgets) {
        return 1 / (layout->rate * (1 - lambda_in_force(layout, settings)));
    }
    /* The time constant of a gradient form on white noise. */
    return textbook_taps(layout, settings) * layout->references / (settings->step * layout->rate);
}

static void assume_nothing(Textbook* textbook)
{
    whitener_clear(&textbook->feeder.whitener);
    textbook->runner.filter.power = NOMINAL_POWER;
    textbook->runner.filter.broke = false;
    textbook->condition = STARTING;
}

void textbook_tune(Textbook* textbook, const Settings* settings)
{
    if (settings->protect != textbook->settings.protect) {
        assume_nothing(textbook);
    }
    textbook->settings = *settings;
    textbook->runner.filter.lambda = lambda_in_force(&textbook->layout, settings);
    textbook->runner.filter.step = settings->step;
}

void textbook_start(Textbook* textbook, const Settings* settings)
{
    Convolver* convolver = textbook->publisher.convolver;
    const uint32_t order = textbook_taps(&textbook->layout, settings);
    if (convolver_length(convolver) > order) {
        convolver_shift(convolver, 0, order);
    }
    textbook_tune(textbook, settings);
    assume_nothing(textbook);
}

static void follow_level(Textbook* textbook)
{
    Filter* filter = &textbook->runner.filter;
    feeder_begin_tick(&textbook->feeder, filter->lambda);
    filter->loudness = textbook->feeder.loudness;
    textbook->loudest = fmax(textbook->loudest, filter->loudness / textbook->feeder.line.size);
    filter->power = clamp(textbook->loudest / CREST, filter->power, NOMINAL_POWER);
    filter->delta = textbook->settings.regularization * (filter->power / NOMINAL_POWER);
}

static void start_filter(Textbook* textbook, const Span* span)
{
    const Settings* settings = &textbook->settings;
    Convolver* convolver = textbook->publisher.convolver;
    Filter* filter = &textbook->runner.filter;
    if (textbook->condition == DIVERGING && !settings->protect) {
        convolver_publish(convolver, 0);
    }
    if (textbook->condition != RENEWING) {
        textbook->publisher = publisher_make(convolver, textbook->layout.rate, settings->protect);
        textbook->peak = LEAST_PEAK;
        textbook->loudest = 0;
    }
    filter->order = textbook_taps(&textbook->layout, settings);
    filter->protect = settings->protect;
    held_path_read(convolver, filter);
    feeder_start(&textbook->feeder, filter->order, settings->protect, span);
    follow_level(textbook);
    runner_start(&textbook->runner, filter_type(settings->algorithm), filter->order,
                 input_line_regressor(&textbook->feeder.line));
}

static void begin_tick(Textbook* textbook, const Span* span)
{
    Runner* runner = &textbook->runner;
    if (textbook->condition != RUNNING) {
        start_filter(textbook, span);
    } else {
        if (textbook->settings.protect && !runner->type->forgets &&
            feeder_whiten(&textbook->feeder, span)) {
            runner->type->start(&runner->filter, input_line_regressor(&textbook->feeder.line));
        }
        follow_level(textbook);
    }
    textbook->condition = RUNNING;
    textbook->learned = false;
}

/* Quiet references count as a signal only once they are heard in a primary. Until then they may be
 * the noise before one. */
static void end_tick(Textbook* textbook)
{
    Runner* runner = &textbook->runner;
    Findings findings = publisher_end_tick(&textbook->publisher, runner);
    const double power = textbook->loudest / CREST;
    if (findings.heard && power > 0 && power < STIFLED * runner->filter.power) {
        runner->filter.power = power;
        findings.outgrown = runner->type->forgets;
    }
    textbook->condition = findings.lost ? STARTING : findings.outgrown ? RENEWING : RUNNING;
}

/* Writes the frame's estimates at a place in the span, unless they have run away. */
static bool accept(Textbook* textbook, const Frame* frame, uint32_t place, float* const estimate[])
{
    for (uint32_t p = 0; p < textbook->layout.primaries; ++p) {
        const double size = fabs(frame->desired[p]);
        textbook->peak = size > textbook->peak ? size : textbook->peak;
        if (!(fabs(frame->estimate[p]) <= RUNAWAY * textbook->peak)) {
            return false;
        }
        estimate[p][place] = (float)frame->estimate[p];
    }
    return true;
}

static void learn(Textbook* textbook, const Span* span, float* const estimate[])
{
    Frame frames[TICK];
    uint32_t places[TICK] = {0};
    uint32_t count = 0;
    for (uint32_t n = 0; n < span->frames; ++n) {
        if (feeder_take(&textbook->feeder, span, n, &frames[count])) {
            publisher_watch(&textbook->publisher, &textbook->runner, span, n, &frames[count]);
            places[count++] = n;
        }
    }
    if (count == 0) {
        return;
    }
    const uint32_t sound = runner_learn(&textbook->runner, frames, count);
    textbook->condition = sound < count ? RENEWING : RUNNING;
    textbook->learned = true;
    for (uint32_t i = 0; i < sound; ++i) {
        if (!accept(textbook, &frames[i], places[i], estimate)) {
            textbook->condition = DIVERGING;
            return;
        }
    }
}

/* The estimate for frames that the filter does not take: the convolver's, unless it ran away. */
static void fall_back(const Textbook* textbook, const Span* span, float* const estimate[])
{
    for (uint32_t p = 0; p < textbook->layout.primaries; ++p) {
        for (uint32_t n = 0; n < span->frames; ++n) {
            const float held = span->estimate[p][n];
            estimate[p][n] = fabsf(held) <= (float)(RUNAWAY * LEAST_PEAK) ? held : 0;
        }
    }
}

bool textbook_process(Textbook* textbook, const Span* span, float* const estimate[])
{
    if (span->time % TICK == 0) {
        begin_tick(textbook, span);
    }
    fall_back(textbook, span, estimate);
    if (textbook->condition == RUNNING) {
        Whitened room;
        const Span white = whitener_process(&textbook->feeder.whitener, span, &room);
        learn(textbook, &white, estimate);
    }
    if (span_ends_tick(span) && textbook->condition == RUNNING && textbook->learned) {
        end_tick(textbook);
    }
    return !textbook->settings.protect;
}
