/* The file of --load-path. What is accepted is accepted by the plugin too, and plays. */
#include "host-test/fuzz/fuzz.h"

#include "host-test/cli/files/path_file.h"
#include "host-test/cli/hosting.h"

#include <zlib.h>

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    Arena arena = {0};
    Layout layout;
    Path path;
    Error error = {""};
    if (path_file_parse(data, size, &arena, &layout, &path, &error)) {
        Instance* instance = fuzz_instance(PLUGIN_MONO + layout.primaries + layout.references - 2);
        REQUIRE(hosting_set_path(instance, &path, &error));
        fuzz_play(instance, crc32_z(0, data, size));
    } else {
        REQUIRE(*error.message);
    }
    arena_free(&arena);
    return 0;
}
