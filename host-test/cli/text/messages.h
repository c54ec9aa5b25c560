/* What the command says on standard error. Each message is one line, whatever names it quotes. */
#pragma once

#include "host-test/host/error.h"

#include <stdint.h>

enum {
    MAX_WARNINGS = 16
};

typedef struct {
    const char* code; /* for programs: it stays when the wording changes */
    Error text;
} Warning;

/* Starts zeroed. Warnings wait here until the work has succeeded, so that a failure is one line. */
typedef struct {
    Warning items[MAX_WARNINGS]; /* [count] */
    uint32_t count;
} Warnings;

/* WARN(warnings, "code", "format", ...) */
#define WARN(warnings, code, ...) error_set(warnings_add(warnings, code), __VA_ARGS__)

/* Returns where its text goes. When the list is full, that is in place of the last. */
Error* warnings_add(Warnings* warnings, const char* code);

void warnings_print(const Warnings* warnings);
void error_print(const Error* error);

/* The "s" of a plural. */
const char* plural(uint64_t count);
