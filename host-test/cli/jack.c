/* quell jack */
#include "host-test/cli/commands.h"
#include "host-test/cli/controls.h"
#include "host-test/cli/files/path_file.h"
#include "host-test/cli/hosting.h"
#include "host-test/cli/live/console.h"
#include "host-test/cli/live/wiring.h"
#include "host-test/cli/plugins.h"

#include <signal.h>
#include <stdio.h>

static atomic_bool interrupted;

static void interrupt(int number)
{
    (void)number;
    atomic_store(&interrupted, true);
}

/* SIGINT counts even in a script's background job, which starts with it ignored. */
static void catch_signals(void)
{
    const struct sigaction action = {.sa_handler = interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    if (signal(SIGHUP, SIG_IGN) != SIG_IGN) {
        sigaction(SIGHUP, &action, NULL);
    }
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

/* A mistyped option is reported with or without a server, and before anything has been learned. */
static const Plugin* check_options(const Options* options, Bundle* bundle, Error* error)
{
    JobId job = JOB_ECHO;
    if (!plugins_choose_job(options, &job, error)) {
        return NULL;
    }
    const uint32_t most = job == JOB_BLEED ? MAX_WORDS : MAX_CHANNELS;
    const Layout wanted = {0, max_u32(1, min_u32(options->primary_ports.count, most)),
                           min_u32(options->reference_ports.count, most)};
    const Plugin* plugin = plugins_choose(bundle, options, &wanted, error);
    Choices choices;
    const bool good = plugin && choices_from_options(&choices, plugin, options, error) &&
                      (!options->save_path || path_file_open(options->save_path, options, error));
    outputs_discard();
    return good ? plugin : NULL;
}

static void greet(const Client* client)
{
    Text ports = {""};
    for (Side side = 0; side < SIDE_COUNT; ++side) {
        for (uint32_t c = 0; c < client->port_count[side]; ++c) {
            text_list(&ports, jack_port_name(client->ports[side][c]));
        }
    }
    ports = text_printable(ports.bytes);
    printf("Running at %u Hz with the ports %s\nType 'help' for the commands. Ctrl-C stops.\n",
           client->rate, ports.bytes);
}

static bool serve(Client* client, const Options* options, Error* error)
{
    if (!options->quiet) {
        greet(client);
    }
    Console console = console_begin(client, options->quiet);
    bool running = true;
    while (!console.quit && !atomic_load(&interrupted) && (running = client_tend(client, error))) {
        console_serve(&console);
    }
    console_end(&console);
    return running;
}

static bool save_path(Instance* instance, double rate, const Options* options, Error* error)
{
    const Layout layout = hosting_path_layout(instance->plugin, rate);
    Arena arena = {0};
    Path path;
    Output* output = path_file_open(options->save_path, options, error);
    const bool saved = output && hosting_get_path(instance, &arena, &path, error) &&
                       path_file_write(output, &layout, &path, error) && outputs_commit(error);
    outputs_discard();
    arena_free(&arena);
    return saved;
}

bool command_jack(const Options* options, Bundle* bundle, Error* error)
{
    catch_signals();
    Client client = {0};
    const Plugin* plugin = check_options(options, bundle, error);
    Instance* instance = NULL;
    if (plugin && client_open(&client, options, error)) {
        instance = hosting_start(plugin, client.rate, options, error);
    }
    const bool started = instance && client_start(&client, instance, error) &&
                         wiring_connect(&client, options, error);
    const bool served = started && serve(&client, options, error);
    client_close(&client);

    /* What was learned is saved even if the server went away. */
    const bool saved =
        !started || !options->save_path || save_path(instance, client.rate, options, error);
    instance_free(instance);
    return served && saved;
}
