#include "plugin/ui/control.h"

#include "plugin/jobs/echo.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

/* The ends of a memory's knob. The top stands for never forgetting. */
static const double SHORTEST_MEMORY_S = 0.1;
static const double ENDLESS_S = 1000;

static const double SHORTEST_LENGTH_MS = 1;

/* A notch of a logarithmic knob is this ratio, and a fine one a fifth of it. */
static const double NOTCH = 1.2;
static const double FINE = 0.2;

static const char* const SYMBOLS[] = {
    [NUMBER] = "",  [DECIBELS] = " dB", [DEPTH] = " dB",   [MILLISECONDS] = " ms", [HERTZ] = " Hz",
    [PPM] = " ppm", [TAPS] = " taps",   [FORGETTING] = "", [LENGTH] = " ms",       [MEMORY] = " s",
};

Text text_of(const char* format, ...)
{
    Text text;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text.at, sizeof text.at, format, arguments);
    va_end(arguments);
    return text;
}

static const ControlInfo* info_of(const Control* self, const Mirror* mirror)
{
    return &mirror->ports.controls[self->port];
}

static bool is_memory(const Control* self)
{
    return self->unit == MEMORY || self->unit == FORGETTING;
}

static double taps_per_ms(const Mirror* mirror)
{
    return (mirror_is_on(mirror, ECHO_PORT_SCALE) ? ORDER_RATE : mirror->rate) / 1000;
}

/* A port's value on the knob's own scale. */
static double amount_of(const Control* self, const Mirror* mirror, double value)
{
    if (is_memory(self)) {
        return value >= 1 ? ENDLESS_S : fmin(ENDLESS_S, 0.1 / log(1 / fmax(value, 1e-9)));
    }
    return self->unit == LENGTH ? value / taps_per_ms(mirror) : value;
}

static double value_of(const Control* self, const Mirror* mirror, double amount)
{
    if (is_memory(self)) {
        return amount >= ENDLESS_S ? 1 : exp(-0.1 / amount);
    }
    return self->unit == LENGTH ? round(amount * taps_per_ms(mirror))
           : self->unit == TAPS ? round(amount)
                                : amount;
}

static double least_of(const Control* self, const Mirror* mirror)
{
    return is_memory(self)        ? SHORTEST_MEMORY_S
           : self->unit == LENGTH ? SHORTEST_LENGTH_MS
                                  : (double)info_of(self, mirror)->minimum;
}

static double most_of(const Control* self, const Mirror* mirror)
{
    return amount_of(self, mirror, (double)info_of(self, mirror)->maximum);
}

/* To a notch's size, or to two figures. The ends stay within reach. */
static double round_value(const Control* self, const Mirror* mirror, double amount, bool fine)
{
    const double least = least_of(self, mirror);
    const double most = most_of(self, mirror);
    if (amount > least && amount < most) {
        const double size = self->step > 0 ? self->step : pow(10, floor(log10(amount)) - 1);
        const double grain = fine ? size / 10 : size;
        amount = grain * round(amount / grain);
    }
    return value_of(self, mirror, clamp(amount, least, most));
}

static Text figures(double amount, const char* symbol)
{
    return fabs(amount) >= 100 ? text_of("%.0f%s", amount, symbol)
                               : text_of("%.3g%s", amount + 0.0, symbol);
}

static Text reading_text(const Control* self, double value)
{
    const int decimals = (int)fmax(0, round(-log10(self->step)));
    return text_of("%.*f%s", decimals, self->step * round(value / self->step) + 0.0,
                   SYMBOLS[self->unit]);
}

Text control_text(const Control* self, const Mirror* mirror)
{
    const double value = mirror_value(mirror, self->port);
    const double amount = amount_of(self, mirror, value);
    if (self->widget == MENU) {
        return text_of("%s", self->choices[lround(value)]);
    }
    if (self->widget == READING) {
        return reading_text(self, amount);
    }
    if (self->unit == FORGETTING) {
        return text_of("%.5g", value);
    }
    if (self->unit == MEMORY && amount >= ENDLESS_S) {
        return text_of("Endless");
    }
    if (self->unit == MEMORY && amount >= 9.5) {
        return text_of("%.0f s", amount);
    }
    return self->unit == DEPTH && value == 0 ? text_of("Off")
                                             : figures(amount, SYMBOLS[self->unit]);
}

double control_position(const Control* self, const Mirror* mirror, double value)
{
    const double least = least_of(self, mirror);
    const double most = most_of(self, mirror);
    const double amount = clamp(amount_of(self, mirror, value), least, most);
    return self->step > 0 ? (amount - least) / (most - least)
                          : log(amount / least) / log(most / least);
}

double control_value_at(const Control* self, const Mirror* mirror, double position, bool fine)
{
    const double least = least_of(self, mirror);
    const double most = most_of(self, mirror);
    const double amount =
        self->step > 0 ? least + position * (most - least) : least * pow(most / least, position);
    return round_value(self, mirror, position >= 1 ? most : amount, fine);
}

double control_stepped(const Control* self, const Mirror* mirror, int notches, bool fine)
{
    const double value = mirror_value(mirror, self->port);
    if (self->widget != KNOB) {
        return round(value) + notches;
    }
    const double amount = amount_of(self, mirror, value);
    const double next =
        round_value(self, mirror,
                    self->step > 0 ? amount + notches * self->step / (fine ? 10 : 1)
                                   : amount * pow(NOTCH, notches * (fine ? FINE : 1)),
                    fine);
    const bool stuck = next == value && (self->unit == TAPS || self->unit == LENGTH);
    return stuck ? value + notches : next;
}

/* What the typed unit multiplies by, or NaN if it is another's. */
static double unit_scale(const Control* self, const char* typed)
{
    typed += *typed == ' ';
    const char* symbol = SYMBOLS[self->unit] + (*SYMBOLS[self->unit] == ' ');
    if (*typed == '\0' || strcasecmp(typed, symbol) == 0) {
        return 1;
    }
    if (strcasecmp(symbol, "ms") == 0 && strcasecmp(typed, "s") == 0) {
        return 1000;
    }
    return self->unit == MEMORY && strcasecmp(typed, "ms") == 0 ? 1e-3 : (double)NAN;
}

/* The host chooses the locale, and so whether strtod() takes a point or a comma. Both are tried. */
static double number_in(const Control* self, const char* typed, char mark)
{
    Text text = text_of("%s", typed);
    for (char* letter = text.at; *letter; ++letter) {
        if (*letter == '.' || *letter == ',') {
            *letter = mark;
        }
    }
    char* end = NULL;
    const double number = strtod(text.at, &end);
    return end == text.at ? (double)NAN : number * unit_scale(self, end);
}

double control_parse(const Control* self, const Mirror* mirror, const char* typed)
{
    if (self->unit == DEPTH && strcasecmp(typed, "off") == 0) {
        return 0;
    }
    if (self->unit == MEMORY && strcasecmp(typed, "endless") == 0) {
        return 1;
    }
    const double number = fmax(number_in(self, typed, '.'), number_in(self, typed, ','));
    if (self->unit == FORGETTING) {
        return number >= 0 && number <= 1 ? number : (double)NAN;
    }
    const double slack = 1e-6; /* the ends are in single precision */
    const double least = least_of(self, mirror);
    const bool within =
        number >= least - slack * fabs(least) && number <= (1 + slack) * most_of(self, mirror);
    return within ? value_of(self, mirror, number) : (double)NAN;
}

Text control_range(const Control* self, const Mirror* mirror)
{
    if (self->unit == FORGETTING) {
        return text_of("Type a number from 0 to 1.");
    }
    return text_of("Type a number from %s to %s.", figures(least_of(self, mirror), "").at,
                   figures(floor(most_of(self, mirror)), SYMBOLS[self->unit]).at);
}
