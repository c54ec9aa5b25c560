#include "host-test/cli/text/text.h"

#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char REPLACEMENT[] = "\xEF\xBF\xBD";

/* The bytes of the character at `at`, or 0 if it is not valid UTF-8. */
static size_t decode(const unsigned char* at, uint32_t* code)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    if (at[0] < 0x80) {
        *code = at[0];
        return 1;
    }
    if (at[0] < 0xC0 || at[0] >= 0xF8) {
        return 0;
    }
    const size_t size = at[0] < 0xE0 ? 2 : at[0] < 0xF0 ? 3 : 4;
    *code = at[0] & (0x7FU >> size);
    for (size_t i = 1; i < size; ++i) {
        if ((at[i] & 0xC0) != 0x80) {
            return 0;
        }
        *code = *code << 6 | (at[i] & 0x3FU);
    }
    const bool surrogate = *code >= 0xD800 && *code <= 0xDFFF;
    return *code < smallest[size] || *code > 0x10FFFF || surrogate ? 0 : size;
}

/* Unicode's noncharacters are among them, because Cairo stops drawing when it meets one. */
static bool is_printable(uint32_t code)
{
    const bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
    const bool noncharacter = (code & 0xFFFE) == 0xFFFE || (code >= 0xFDD0 && code <= 0xFDEF);
    return !control && !noncharacter;
}

static Text mended(const char* raw, bool only_printable)
{
    Text text;
    size_t used = 0;
    while (*raw && used + sizeof(uint32_t) < TEXT_SIZE) {
        uint32_t code = 0;
        const size_t size = decode((const unsigned char*)raw, &code);
        const bool kept = size > 0 && (!only_printable || is_printable(code));
        const size_t written = kept ? size : strlen(REPLACEMENT);
        memcpy(text.bytes + used, kept ? raw : REPLACEMENT, written);
        used += written;
        raw += size > 0 ? size : 1;
    }
    text.bytes[used] = '\0';
    return text;
}

Text text_valid(const char* raw)
{
    return mended(raw, false);
}

Text text_printable(const char* raw)
{
    return mended(raw, true);
}

void text_list(Text* list, const char* item)
{
    const size_t used = strlen(list->bytes);
    snprintf(list->bytes + used, TEXT_SIZE - used, "%s%s", used > 0 ? ", " : "", item);
}

/* The bytes of the white space at `at`, or 0. */
static size_t blank_size(const char* at)
{
    static const char* const blanks[] = {" ", "\t", "\r", "\n", "\xC2\xA0", "\xEF\xBB\xBF"};
    for (size_t i = 0; i < sizeof blanks / sizeof *blanks; ++i) {
        if (strncmp(at, blanks[i], strlen(blanks[i])) == 0) {
            return strlen(blanks[i]);
        }
    }
    return 0;
}

char* text_trim(char* text)
{
    while (blank_size(text) > 0) {
        text += blank_size(text);
    }
    char* end = text;
    for (char* at = text; *at;) {
        const size_t blank = blank_size(at);
        at += blank > 0 ? blank : 1;
        end = blank > 0 ? end : at;
    }
    *end = '\0';
    return text;
}

bool text_same_name(const char* a, const char* b)
{
    static const char separators[] = " -_";
    while (*a && tolower((unsigned char)*a) == tolower((unsigned char)*b)) {
        a += 1 + strspn(a + 1, separators);
        b += 1 + strspn(b + 1, separators);
    }
    return !*a && !*b;
}

bool text_number(const char* text, const char* unit, double* value)
{
    char* end = NULL;
    *value = strtod(text, &end);
    const bool decimal = end > text && (size_t)(end - text) <= strspn(text, "+-.0123456789eE");
    end += strspn(end, " ");
    return decimal && isfinite(*value) && (!*end || strcasecmp(end, unit) == 0);
}

const char* base_name(const char* name)
{
    const char* slash = strrchr(name, '/');
    return slash ? slash + 1 : name;
}
