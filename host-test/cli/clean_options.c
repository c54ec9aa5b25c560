#include "host-test/cli/clean_options.h"

#include "host-test/cli/text/text.h"

#include <math.h>
#include <string.h>

static bool parse_setting(const char* setting, CleanOptions* parsed, Error* error)
{
    Text copy = text_valid(setting);
    char* equals = strchr(copy.bytes, '=');
    if (equals) {
        *equals = '\0';
    }
    if (!equals || !text_same_name(text_trim(copy.bytes), "suppress")) {
        return FAIL(
            error,
            "cannot set '%s': this command takes only suppress=DB, and chooses the rest itself; "
            "'quell render' takes every control",
            setting);
    }
    const char* value = text_trim(equals + 1);
    return (text_number(value, "dB", &parsed->suppress_db) && parsed->suppress_db >= 0 &&
            parsed->suppress_db <= CLEAN_MAX_SUPPRESS_DB) ||
           FAIL(error, "suppress cannot be '%s': it takes a number from 0 to %d dB", value,
                CLEAN_MAX_SUPPRESS_DB);
}

static bool parse_offset(const char* text, CleanOptions* parsed, Error* error)
{
    parsed->offset_kind = OFFSET_FORCED;
    return (text_number(text, "s", &parsed->offset_s) &&
            fabs(parsed->offset_s) <= CLEAN_MAX_HOURS * 3600) ||
           FAIL(error,
                "--offset cannot be '%s': it takes seconds within %d hours, such as 12.3 if the "
                "reference starts first, or -12.3 if the primary does",
                text, CLEAN_MAX_HOURS);
}

static bool parse_threads(const char* text, CleanOptions* parsed, Error* error)
{
    double count = 0;
    if (!text_number(text, "", &count) || count < 1 || count > CLEAN_MAX_THREADS ||
        count != floor(count)) {
        return FAIL(error, "--threads cannot be '%s': it takes a whole number from 1 to %d", text,
                    CLEAN_MAX_THREADS);
    }
    parsed->threads = (uint32_t)count;
    return true;
}

bool clean_options_parse(const Options* options, CleanOptions* parsed, Error* error)
{
    *parsed = (CleanOptions){0};
    bool good = (!options->offset || parse_offset(options->offset, parsed, error)) &&
                (!options->threads || parse_threads(options->threads, parsed, error));
    for (uint32_t i = 0; good && i < options->settings.count; ++i) {
        good = parse_setting(options->settings.items[i], parsed, error);
    }
    return good;
}

void clean_options_hint(CleanOptions* options, const Take* take, double skipped_s)
{
    const double apart_s =
        take->reference.name ? source_stamps_apart(&take->primary, &take->reference) : 0;
    if (options->offset_kind == OFFSET_UNKNOWN && fabs(apart_s) < CLEAN_MAX_HOURS * 3600) {
        options->offset_kind = OFFSET_HINTED;
        options->offset_s = apart_s + skipped_s;
    }
}
