#include "host-test/cli/readings.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

__attribute__((format(printf, 2, 3))) static void append(Text* text, const char* format, ...)
{
    const size_t used = strlen(text->bytes);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text->bytes + used, TEXT_SIZE - used, format, arguments);
    va_end(arguments);
}

/* The length of a symbol without its microphone's number. */
static size_t stem(const ControlPort* control)
{
    return strcspn(control->symbol, "_");
}

static bool same_kind(const ControlPort* a, const ControlPort* b)
{
    return stem(a) == stem(b) && strncmp(a->symbol, b->symbol, stem(a)) == 0;
}

Text readings_format(const Plugin* plugin, const float values[MAX_CONTROLS])
{
    Text text = {""};
    for (uint32_t i = 0; i < plugin->control_count; ++i) {
        const ControlPort* control = &plugin->controls[i];
        if (!control->output || control->integer) {
            continue;
        }
        if (i == 0 || !same_kind(control, control - 1)) {
            append(&text, "%s%.*s", *text.bytes ? "  " : "", (int)stem(control), control->symbol);
        }
        const int decimals = strcmp(control->unit, "Hz") == 0 ? 2 : 1;
        const double scale = pow(10, decimals);
        append(&text, " %.*f", decimals, round(scale * (double)values[i]) / scale + 0); /* not -0 */
        if (i + 1 == plugin->control_count || !same_kind(control, control + 1)) {
            append(&text, " %s", control->unit);
        }
    }
    return text;
}
