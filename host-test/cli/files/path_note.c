#include "host-test/cli/files/path_note.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define OPENING "quell-path="

static const char* curve_label(uint32_t term)
{
    return term == 0 ? " curve=" : ",";
}

Text path_note_write(const Path* path, uint32_t references)
{
    Text note;
    int used =
        snprintf(note.bytes, TEXT_SIZE, OPENING "%d rate=%.17g taps=%u delay=%.17g drift=%.17g",
                 PATH_FILE_VERSION, path->rate, path->length, path->delay, path->drift);
    for (uint32_t r = 0; r < references; ++r) {
        for (uint32_t k = 0; k < CURVE_TERMS; ++k) {
            used += snprintf(note.bytes + used, (size_t)(TEXT_SIZE - used), "%s%.9g",
                             curve_label(k), (double)path->curve[r][k]);
        }
    }
    return note;
}

bool path_note_is(const char* comment)
{
    return comment && strncmp(comment, OPENING, strlen(OPENING)) == 0;
}

/* Reads `label` and the number after it, and moves `*at` past both. */
static bool field(const char** at, const char* label, double* value)
{
    if (strncmp(*at, label, strlen(label)) != 0) {
        return false;
    }
    const char* start = *at + strlen(label);
    char* end = NULL;
    *value = strtod(start, &end);
    *at = end;
    return end > start && fabs(*value) <= (double)FLT_MAX;
}

static bool read_curves(const char** at, uint32_t references, Path* path)
{
    for (uint32_t r = 0; r < references; ++r) {
        for (uint32_t k = 0; k < CURVE_TERMS; ++k) {
            double term = 0;
            if (!field(at, curve_label(k), &term)) {
                return false;
            }
            path->curve[r][k] = (float)term;
        }
    }
    return true;
}

bool path_note_read(const char* note, uint32_t references, Path* path, Error* error)
{
    const char* at = note;
    double version = 0;
    if (field(&at, OPENING, &version) && version > PATH_FILE_VERSION) {
        return FAIL(error, "a newer Quell saved it, in version %g of the format", version);
    }
    double taps = 0;
    if (version != PATH_FILE_VERSION || !field(&at, " rate=", &path->rate) ||
        !field(&at, " taps=", &taps) || taps < 0 || taps > MAX_ORDER || taps != floor(taps) ||
        !field(&at, " delay=", &path->delay) || !field(&at, " drift=", &path->drift) ||
        !read_curves(&at, references, path) || *at) {
        return FAIL(error, "the note in its comment is damaged");
    }
    path->length = (uint32_t)taps;
    return true;
}
