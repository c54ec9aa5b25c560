/* The note in a path file's comment. What is accepted is written and read again unchanged. */
#include "host-test/fuzz/fuzz.h"

#include "host-test/cli/files/path_note.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    char* note = fuzz_text(data, size);
    for (uint32_t references = 1; references <= MAX_CHANNELS && path_note_is(note); ++references) {
        Path path = {0};
        Error error = {""};
        if (!path_note_read(note, references, &path, &error)) {
            REQUIRE(*error.message);
            continue;
        }
        REQUIRE(path.length <= MAX_ORDER);
        const Text first = path_note_write(&path, references);
        Path again = {0};
        REQUIRE(path_note_read(first.bytes, references, &again, &error));
        const Text second = path_note_write(&again, references);
        REQUIRE(strcmp(first.bytes, second.bytes) == 0);
    }
    free(note);
    return 0;
}
