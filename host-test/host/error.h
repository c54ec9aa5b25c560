/* Why something failed, in one line for the user. */
#pragma once

#include <stdbool.h>

typedef struct {
    char message[4096];
} Error;

__attribute__((format(printf, 2, 3))) void error_set(Error* error, const char* format, ...);

/* For `return FAIL(error, "...")`. */
#define FAIL(error, ...) (error_set(error, __VA_ARGS__), false)
#define OUT_OF_MEMORY "out of memory"
