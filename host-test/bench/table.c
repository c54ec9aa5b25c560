#include "host-test/bench/table.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* In characters. */
enum {
    LABEL_WIDTH = 44,
    CELL_WIDTH = 17,
    LONGEST_TEXT = 200,
};

static bool shown[ISA_COUNT];

void table_choose_columns(void)
{
    const bool forced = getenv("QUELL_ISA");
    for (Isa isa = 0; isa < ISA_COUNT; ++isa) {
        shown[isa] = forced ? isa == isa_select() : isa != ISA_PLAIN && isa_supported(isa);
    }
}

Isa table_column(Isa isa)
{
    while (isa < ISA_COUNT && !shown[isa]) {
        ++isa;
    }
    return isa;
}

/* A negative width sets the text to the left. */
__attribute__((format(printf, 2, 0))) static void print_field(int width, const char* format,
                                                              va_list arguments)
{
    char text[LONGEST_TEXT];
    vsnprintf(text, sizeof text, format, arguments);
    printf("| %*s ", width, text);
}

void table_label(const char* format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_field(-LABEL_WIDTH, format, arguments);
    va_end(arguments);
}

void table_cell(const char* format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_field(CELL_WIDTH, format, arguments);
    va_end(arguments);
}

void table_note(const char* format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_field(0, format, arguments);
    va_end(arguments);
    puts("|");
    fflush(stdout);
}

void table_begin(const char* heading, const char* note)
{
    puts("");
    table_label("%s", heading);
    FOR_EACH_COLUMN (isa) {
        table_cell("%s", isa_name(isa));
    }
    table_note("%s", note);
    table_label("---");
    FOR_EACH_COLUMN (isa) {
        table_cell("---:");
    }
    table_note("---");
}

void table_figures(Figures figures, int decimals, const char* unit)
{
    FOR_EACH_COLUMN (isa) {
        table_cell("%.*f%s", decimals, figures.of[isa], unit);
    }
}

Figures in_every_column(double value)
{
    Figures figures = {0};
    FOR_EACH_COLUMN (isa) {
        figures.of[isa] = value;
    }
    return figures;
}

Figures ratios(Figures above, Figures below)
{
    FOR_EACH_COLUMN (isa) {
        above.of[isa] /= below.of[isa];
    }
    return above;
}
