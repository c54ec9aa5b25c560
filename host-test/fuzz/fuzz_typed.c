/* What is typed or piped into `quell jack`, through its console. It needs no server.
 * The input's length chooses the plugin. */
#include "host-test/fuzz/fuzz.h"

#include "host-test/cli/live/console.h"

#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    static ScratchFile input;
    fuzz_fill(&input, data, size);
    REQUIRE(dup2(input.descriptor, STDIN_FILENO) == STDIN_FILENO);

    const Instance* instance = fuzz_instance(size % PLUGIN_COUNT);
    Client client = {.plugin = instance->plugin};
    client_set_all(&client, instance->values);
    Console console = console_begin(&client, true);
    while (!console.quit && !console.input_ended) {
        console_serve(&console);
    }
    float values[MAX_CONTROLS];
    for (uint32_t i = 0; i < MAX_CONTROLS; ++i) {
        values[i] = atomic_load(&client.values[i]);
    }
    fuzz_require_in_range(instance->plugin, values);
    return 0;
}
