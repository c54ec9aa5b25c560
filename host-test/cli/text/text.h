/* Reading what the user types, and showing it again safely. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum {
    TEXT_SIZE = 8192
};

typedef struct {
    char bytes[TEXT_SIZE];
} Text;

/* Valid UTF-8, with U+FFFD for each byte that was not. What does not fit is dropped. */
Text text_valid(const char* raw);

/* The same, with U+FFFD for control characters too: one line, which cannot steer a terminal. */
Text text_printable(const char* raw);

/* Adds `item` to a list that commas separate. */
void text_list(Text* list, const char* item);

/* Cuts off white space at both ends, in place. No-break spaces and byte-order marks count. */
char* text_trim(char* text);

/* Whether they are equal but for letter case, and spaces, hyphens and underscores inside them. */
bool text_same_name(const char* a, const char* b);

/* Reads a finite decimal number, which `unit` may follow. */
bool text_number(const char* text, const char* unit, double* value);

/* What follows the last slash. */
const char* base_name(const char* name);
