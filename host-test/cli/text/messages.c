#include "host-test/cli/text/messages.h"

#include "host-test/cli/text/text.h"

#include <stdio.h>

Error* warnings_add(Warnings* warnings, const char* code)
{
    warnings->count += warnings->count < MAX_WARNINGS;
    Warning* warning = &warnings->items[warnings->count - 1];
    warning->code = code;
    return &warning->text;
}

static void print_line(const char* kind, const Error* text)
{
    const Text line = text_printable(text->message);
    fflush(stdout);
    fprintf(stderr, "quell: %s%s\n", kind, line.bytes);
}

void warnings_print(const Warnings* warnings)
{
    for (uint32_t i = 0; i < warnings->count; ++i) {
        print_line("warning: ", &warnings->items[i].text);
    }
}

void error_print(const Error* error)
{
    print_line("", error);
}

const char* plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}
