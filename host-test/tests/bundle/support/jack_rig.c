#include "host-test/tests/bundle/support/jack_rig.h"

#include "host-test/tests/bundle/support/programs.h"
#include "host-test/tests/bundle/support/rig.h"

#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    PERIOD = 1024, /* frames */
    POLL_US = 20000,
    POLLS = 3000,
    NAME_SIZE = 128,
};

typedef struct {
    jack_port_t* port;
    Signal signal;
} Wire;

/* Playing and recording are two clients, so that JACK runs the plugin between them in each cycle.
 */
typedef struct {
    jack_client_t* client;
    bool records;
    Wire wires[MAX_STAGE_CHANNELS];
    uint32_t count;
    atomic_size_t position;
    atomic_size_t* end; /* the player's position, or for the player how far it may go */
} Deck;

static void quiet(const char* message)
{
    (void)message;
}

static void wait_a_little(int* polls, const char* what)
{
    ck_assert_msg(++*polls < POLLS, "gave up waiting for %s", what);
    usleep(POLL_US);
}

static jack_client_t* join(const char* name)
{
    jack_client_t* client = NULL;
    for (int polls = 0; !(client = jack_client_open(name, JackNoStartServer, NULL));) {
        wait_a_little(&polls, "jackd");
    }
    return client;
}

JackRig jack_rig_start(double rate)
{
    enter_scratch_folder();
    jack_set_error_function(quiet);
    const pid_t server =
        spawn("jackd -n $JACK_DEFAULT_SERVER --no-realtime --sync -t 5000 -d dummy -r %g -p %d",
              rate, PERIOD);
    return (JackRig){server, join("rig")};
}

void jack_rig_stop(JackRig rig)
{
    jack_client_close(rig.client);
    stop(rig.server);
}

static int turn(jack_nframes_t frames, void* data)
{
    Deck* deck = data;
    const size_t at = deck->position;
    const size_t count = *deck->end - at < frames ? *deck->end - at : frames;
    for (uint32_t i = 0; i < deck->count; ++i) {
        float* buffer = jack_port_get_buffer(deck->wires[i].port, frames);
        float* samples = deck->wires[i].signal.samples + at;
        if (deck->records) {
            memcpy(samples, buffer, count * sizeof(float));
        } else {
            memset(buffer, 0, frames * sizeof(float));
            memcpy(buffer, samples, count * sizeof(float));
        }
    }
    deck->position = at + count;
    return 0;
}

static void load(Deck* deck, const AudioPort ports[], const Signal signals[], uint32_t count)
{
    const uint32_t first = deck->count;
    const unsigned long flags = deck->records ? JackPortIsInput : JackPortIsOutput;
    for (uint32_t i = 0; i < count; ++i) {
        jack_port_t* port =
            jack_port_register(deck->client, ports[i].symbol, JACK_DEFAULT_AUDIO_TYPE, flags, 0);
        deck->wires[first + i] = (Wire){port, signals[i]};
    }
    deck->count = first + count;
}

static void plug_in(Deck* deck, const char* name)
{
    jack_set_process_callback(deck->client, turn, deck);
    ck_assert_int_eq(jack_activate(deck->client), 0);
    for (uint32_t i = 0; i < deck->count; ++i) {
        char theirs[NAME_SIZE];
        snprintf(theirs, sizeof theirs, "%s:%s", name, jack_port_short_name(deck->wires[i].port));
        const char* ends[] = {jack_port_name(deck->wires[i].port), theirs};
        for (int polls = 0;
             jack_connect(deck->client, ends[deck->records], ends[!deck->records]);) {
            wait_a_little(&polls, theirs);
        }
    }
}

void jack_rig_play(JackRig rig, const char* name, const Scene* scene)
{
    const Plugin* plugin = plugin_of(plugin_id(scene));
    atomic_size_t allowed = 0;
    Deck player = {.client = join("player"), .end = &allowed};
    Deck recorder = {.client = join("recorder"), .records = true, .end = &player.position};
    load(&player, plugin->primary, scene->primary, plugin->primaries);
    load(&player, plugin->reference, scene->reference, plugin->references);
    load(&recorder, plugin->out, scene->out, plugin->outputs);
    plug_in(&player, name);
    plug_in(&recorder, name);

    ck_assert_int_eq(jack_set_freewheel(rig.client, 1), 0);
    usleep(5 * POLL_US); /* connections take effect at the start of a cycle */
    allowed = scene->out[0].frames;
    for (int polls = 0; recorder.position < allowed;) {
        wait_a_little(&polls, "the end of the scene");
    }
    jack_set_freewheel(rig.client, 0);
    jack_client_close(player.client);
    jack_client_close(recorder.client);
}
