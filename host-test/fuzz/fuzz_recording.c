/* An audio file, as the primary and as the reference. libsndfile or FFmpeg parses it; ours are the
 * trust in its counts, rates and time stamps, the search for its end and its seams, and the tags
 * that are copied to the output. */
#include "host-test/fuzz/fuzz.h"

#include "host-test/cli/files/sink.h"
#include "host-test/cli/files/take.h"

#include <math.h>

enum {
    MOST_BLOCKS = 4 /* a few bytes can stand for hours of silence */
};

static bool read_some(Take* take, Error* error)
{
    static Block block;
    static Warnings warnings;
    for (int i = 0; i < MOST_BLOCKS; ++i) {
        if (!take_read(take, &block, error)) {
            return false;
        }
        REQUIRE(block.frames <= BLOCK);
        for (uint32_t n = 0; n < block.frames; ++n) {
            REQUIRE(isfinite(block.samples[TRACK_PRIMARY][0][n]));
        }
    }
    take_warn(take, &warnings);
    return true;
}

static bool begin_output(const Take* take, Error* error)
{
    static ScratchFile file;
    static Output output;
    fuzz_fill(&file, "", 0);
    output = (Output){.name = "out.wav", .descriptor = file.descriptor};
    Sink sink = {0};
    const bool opened = sink_open(&sink, &output, &take->primary, take->layout.primaries, error);
    sink_close(&sink);
    return opened;
}

static void try_take(const char* primary, const char* reference)
{
    static Take take;
    const Options options = {
        .files = {{primary, reference}, 2}, .primary_channels = "1", .reference_channels = "1"};
    Error error = {""};
    const bool good = take_open(&take, &options, &error) && begin_output(&take, &error) &&
                      read_some(&take, &error);
    REQUIRE(good || *error.message);
    take_close(&take);
}

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    static ScratchFile input;
    fuzz_fill(&input, data, size);
    try_take(input.name, fuzz_recording());
    try_take(fuzz_recording(), input.name);
    return 0;
}
