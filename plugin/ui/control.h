/* One widget of a page, and how its port's value is shown, turned and typed. */
#pragma once

#include "plugin/ui/mirror.h"

enum {
    TEXT_SIZE = 160
};

/* Short enough to be returned. */
typedef struct {
    char at[TEXT_SIZE];
} Text;

__attribute__((format(printf, 1, 2))) Text text_of(const char* format, ...);

typedef enum {
    KNOB,
    SWITCH,
    BUTTON, /* of a trigger */
    MENU,
    READING,
} Widget;

/* What a value is shown in. The last three are not what the port holds. */
typedef enum {
    NUMBER,
    DECIBELS,
    DEPTH, /* decibels, and off at 0 */
    MILLISECONDS,
    HERTZ,
    PPM,
    TAPS,
    FORGETTING, /* the factor itself, on the scale of the memory that it gives */
    LENGTH,     /* milliseconds, of the echo plugins' `order` */
    MEMORY,     /* seconds, of `forgetting` */
} Unit;

typedef enum {
    TAB_MAIN,
    TAB_ALGORITHM,
    TAB_TIMING,
    TAB_COUNT,
    TAB_ALWAYS = TAB_COUNT /* beside the tabs */
} Tab;

typedef struct {
    Widget widget;
    Tab tab;
    uint32_t port; /* in the job's table */
    Unit unit;
    const char* label;
    const char* tip;
    double step;                 /* of one notch, in the unit; 0 for a logarithmic scale */
    const char* const* choices;  /* of a menu, by value */
    bool (*used)(const Mirror*); /* NULL if it always is */
} Control;

Text control_text(const Control* self, const Mirror* mirror);

/* Where a value of the port lies on the knob, from 0 to 1, and the round value that lies there. */
double control_position(const Control* self, const Mirror* mirror, double value);
double control_value_at(const Control* self, const Mirror* mirror, double position, bool fine);

/* The port's value so many notches on. */
double control_stepped(const Control* self, const Mirror* mirror, int notches, bool fine);

/* The port's value for what was typed, with or without a unit. NaN if it is none, or out of range.
 */
double control_parse(const Control* self, const Mirror* mirror, const char* typed);

/* Says what may be typed. */
Text control_range(const Control* self, const Mirror* mirror);
