/* Prints Markdown tables that have a label, a column for each instruction set, and a note. */
#pragma once

#include "dsp/base/simd/isa.h"

#define PRINTF_LIKE __attribute__((format(printf, 1, 2)))

typedef struct {
    double of[ISA_COUNT];
} Figures;

/* The vector instruction sets that this processor runs, or the one that QUELL_ISA names now. */
void table_choose_columns(void);

/* The first column's from `isa` on, or ISA_COUNT. */
Isa table_column(Isa isa);

#define FOR_EACH_COLUMN(isa)                                                                       \
    for (Isa isa = table_column(0); (isa) < ISA_COUNT; (isa) = table_column((isa) + 1))

void table_begin(const char* heading, const char* note);

/* A row is a label, a cell for each column, and a note. */
PRINTF_LIKE void table_label(const char* format, ...);
PRINTF_LIKE void table_cell(const char* format, ...);
PRINTF_LIKE void table_note(const char* format, ...);

/* A cell for each column. */
void table_figures(Figures figures, int decimals, const char* unit);

Figures in_every_column(double value);
Figures ratios(Figures above, Figures below);
