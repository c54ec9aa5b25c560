#include "host-test/cli/debleed/folder.h"

#include "host-test/cli/encode/kinds.h"
#include "host-test/cli/files/format.h"
#include "host-test/cli/text/text.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

static bool is_folder(const char* name)
{
    struct stat file;
    return !*base_name(name) || (stat(name, &file) == 0 && S_ISDIR(file.st_mode));
}

/* Whether the extension is that of a format that can be written. */
static bool is_writable(const char* name, const Source* source)
{
    Format format;
    Error cause;
    return strchr(base_name(name), '.') &&
           (muxer_kind(name) || format_choose(name, source, source->pick_count, &format, &cause));
}

static bool name_within(const char* folder, const Source* source, char name[PATH_MAX], Error* error)
{
    const char* own = base_name(source->name);
    if (strcmp(source->name, "-") == 0) {
        return FAIL(error, "standard input has no name for its output in '%s': save it first",
                    folder);
    }
    const int length = snprintf(name, PATH_MAX, "%s%s%s%s", folder, *base_name(folder) ? "/" : "",
                                own, is_writable(own, source) ? "" : ".wav");
    return length < PATH_MAX ||
           FAIL(error, "cannot write in '%s': %s", folder, strerror(ENAMETOOLONG));
}

bool folder_place(const char* given, const Source* source, const Options* options,
                  char name[PATH_MAX], Error* error)
{
    if (is_folder(given)) {
        return name_within(given, source, name, error) && outputs_make_folder(given, error);
    }
    if (options->files.count == 1) {
        return snprintf(name, PATH_MAX, "%s", given) < PATH_MAX ||
               FAIL(error, "cannot write '%s': %s", given, strerror(ENAMETOOLONG));
    }
    if (is_writable(given, source) || strcmp(given, "-") == 0) {
        return FAIL(error,
                    "cannot write '%s': each of several inputs gets a file of its own, so name a "
                    "folder, such as cleaned/",
                    given);
    }
    return name_within(given, source, name, error) && outputs_make_folder(given, error);
}
