/* Finds a panel's widgets by what they say. */
#pragma once

#include "plugin/ui/panel.h"

/* A tab is "Main tab", and so on. NULL if it is not shown. */
const Cell* find_named(const Panel* panel, const char* label);

/* The same, and it must be shown. */
const Cell* cell_named(const Panel* panel, const char* label);
