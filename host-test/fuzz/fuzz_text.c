/* Names and messages on their way to JSON and to a terminal. Jansson judges the UTF-8. */
#include "host-test/fuzz/fuzz.h"

#include "host-test/cli/text/text.h"

#include <ctype.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

static bool is_utf8(const char* text)
{
    json_t* string = json_string(text);
    const bool accepted = string != NULL;
    json_decref(string);
    return accepted;
}

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    char* raw = fuzz_text(data, size);
    const Text valid = text_valid(raw);
    const Text printable = text_printable(raw);
    REQUIRE(is_utf8(valid.bytes) && is_utf8(printable.bytes));
    REQUIRE(!is_utf8(raw) || strncmp(raw, valid.bytes, TEXT_SIZE / 2) == 0);
    for (const char* at = printable.bytes; *at; ++at) {
        REQUIRE(!iscntrl((unsigned char)*at));
    }
    REQUIRE(!is_utf8(raw) || is_utf8(text_trim(raw)));
    free(raw);
    return 0;
}
