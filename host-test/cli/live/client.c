#include "host-test/cli/live/client.h"

#include "dsp/base/numbers.h"

#include <string.h>

static const char DEFAULT_NAME[] = "quell";

/* Audio thread. */
static void note_peak(Client* client, Side side, float* const buffers[], jack_nframes_t frames)
{
    float peak = atomic_load(&client->peaks[side]);
    for (uint32_t c = 0; c < MAX_STAGE_CHANNELS && buffers[c]; ++c) {
        for (jack_nframes_t n = 0; n < frames; ++n) {
            peak = fabsf(buffers[c][n]) > peak ? fabsf(buffers[c][n]) : peak;
        }
    }
    atomic_store(&client->peaks[side], peak);
}

/* Audio thread. */
static void exchange_values(Client* client, bool outputs)
{
    float* values = client->instance->values;
    for (uint32_t i = 0; i < client->plugin->control_count; ++i) {
        const ControlPort* control = &client->plugin->controls[i];
        if (outputs && control->output) {
            atomic_store(&client->values[i], values[i]);
        } else if (!outputs && !control->output) {
            values[i] = control->trigger ? atomic_exchange(&client->values[i], 0)
                                         : atomic_load(&client->values[i]);
        }
    }
}

/* Audio thread. It holds no buffer of its own, so any buffer size suits it, from any cycle on. */
static int process(jack_nframes_t frames, void* data)
{
    Client* client = data;
    float* buffers[SIDE_COUNT][MAX_STAGE_CHANNELS] = {0};
    for (Side side = 0; side < SIDE_COUNT; ++side) {
        for (uint32_t c = 0; c < client->port_count[side]; ++c) {
            buffers[side][c] = jack_port_get_buffer(client->ports[side][c], frames);
        }
    }
    note_peak(client, SIDE_PRIMARY, buffers[SIDE_PRIMARY], frames);
    note_peak(client, SIDE_REFERENCE, buffers[SIDE_REFERENCE], frames);
    exchange_values(client, false);
    instance_run(client->instance, buffers[SIDE_PRIMARY], buffers[SIDE_REFERENCE],
                 buffers[SIDE_OUT], frames);
    exchange_values(client, true);
    note_peak(client, SIDE_OUT, buffers[SIDE_OUT], frames);
    return 0;
}

/* Each output is its primary, delayed. Every reference acts on every output, so its playback
 * latency spans theirs, and a player that makes up for latency keeps both inputs in step. A
 * reference is not heard in the output, and so passes no capture latency on. */
static void pass_latency(jack_latency_callback_mode_t mode, void* data)
{
    Client* client = data;
    const Side from = mode == JackCaptureLatency ? SIDE_PRIMARY : SIDE_OUT;
    const Side to = mode == JackCaptureLatency ? SIDE_OUT : SIDE_PRIMARY;
    const jack_nframes_t latency = atomic_load(&client->latency);
    jack_latency_range_t span = {UINT32_MAX, 0};
    for (uint32_t c = 0; c < client->port_count[SIDE_OUT]; ++c) {
        jack_latency_range_t range;
        jack_port_get_latency_range(client->ports[from][c], mode, &range);
        range.min += latency;
        range.max += latency;
        jack_port_set_latency_range(client->ports[to][c], mode, &range);
        span = (jack_latency_range_t){min_u32(span.min, range.min), max_u32(span.max, range.max)};
    }
    for (uint32_t r = 0; to == SIDE_PRIMARY && r < client->port_count[SIDE_REFERENCE]; ++r) {
        jack_port_set_latency_range(client->ports[SIDE_REFERENCE][r], mode, &span);
    }
}

static int count_xrun(void* data)
{
    atomic_fetch_add(&((Client*)data)->xruns, 1);
    return 0;
}

static int note_rate(jack_nframes_t rate, void* data)
{
    Client* client = data;
    atomic_store(&client->rate_changed, rate != client->rate);
    return 0;
}

static void note_shutdown(void* data)
{
    atomic_store(&((Client*)data)->server_gone, true);
}

/* libjack prints many lines for one failure, and some of them from the audio thread. */
static void say_nothing(const char* message)
{
    (void)message;
}

static bool explain_failure(jack_status_t status, const Options* options, Error* error)
{
    if ((status & JackServerFailed) && !(status & JackNameNotUnique)) {
        return FAIL(error,
                    "no JACK server%s%s is running: start one with 'jackd%s%s -d alsa' or "
                    "QjackCtl, or on PipeWire run 'pw-jack quell jack'",
                    options->server ? " named " : "", options->server ? options->server : "",
                    options->server ? " -n " : "", options->server ? options->server : "");
    }
    return FAIL(error, "the JACK server refuses the client (status 0x%x)", (unsigned)status);
}

bool client_open(Client* client, const Options* options, Error* error)
{
    const char* name = options->name ? options->name : DEFAULT_NAME;
    if (strlen(name) + 1 >= (size_t)jack_client_name_size() || strchr(name, ':')) {
        return FAIL(error, "--name cannot be '%s': it takes up to %d bytes, and no colon", name,
                    jack_client_name_size() - 2);
    }
    jack_set_error_function(say_nothing);
    jack_set_info_function(say_nothing);
    jack_status_t status = 0;
    client->jack = jack_client_open(
        name, options->server ? JackNoStartServer | JackServerName : JackNoStartServer, &status,
        options->server);
    if (!client->jack) {
        return explain_failure(status, options, error);
    }
    if (options->name && (status & JackNameNotUnique)) {
        return FAIL(error, "the JACK server already has a client named '%s'", name);
    }
    client->rate = jack_get_sample_rate(client->jack);
    return (client->rate >= MIN_RATE && client->rate <= MAX_RATE) ||
           FAIL(error, "the JACK server runs at %u Hz, and Quell works from %d to %d Hz",
                client->rate, MIN_RATE, MAX_RATE);
}

static bool register_side(Client* client, Side side, const AudioPort ports[], uint32_t count,
                          Error* error)
{
    client->port_count[side] = count;
    for (uint32_t c = 0; c < count; ++c) {
        client->ports[side][c] =
            jack_port_register(client->jack, ports[c].symbol, JACK_DEFAULT_AUDIO_TYPE,
                               side == SIDE_OUT ? JackPortIsOutput : JackPortIsInput, 0);
        if (!client->ports[side][c]) {
            return FAIL(error, "the JACK server refuses the port '%s'", ports[c].symbol);
        }
    }
    return true;
}

bool client_start(Client* client, Instance* instance, Error* error)
{
    const Plugin* plugin = client->plugin = instance->plugin;
    client->instance = instance;
    client_set_all(client, instance->values);
    if (!register_side(client, SIDE_PRIMARY, plugin->primary, plugin->primaries, error) ||
        !register_side(client, SIDE_REFERENCE, plugin->reference, plugin->references, error) ||
        !register_side(client, SIDE_OUT, plugin->out, plugin->outputs, error)) {
        return false;
    }
    instance_activate(instance);
    jack_set_process_callback(client->jack, process, client);
    jack_set_latency_callback(client->jack, pass_latency, client);
    jack_set_xrun_callback(client->jack, count_xrun, client);
    jack_set_sample_rate_callback(client->jack, note_rate, client);
    jack_on_shutdown(client->jack, note_shutdown, client);
    return jack_activate(client->jack) == 0 ||
           FAIL(error, "the JACK server does not run the client");
}

bool client_tend(Client* client, Error* error)
{
    if (atomic_load(&client->server_gone)) {
        return FAIL(error, "the JACK server has stopped");
    }
    if (atomic_load(&client->rate_changed)) {
        return FAIL(error, "the JACK server has changed its sample rate: start quell again");
    }
    const unsigned latency = (unsigned)fmaxf(client_get(client, "latency"), 0);
    if (atomic_exchange(&client->latency, latency) != latency) {
        jack_recompute_total_latencies(client->jack);
    }
    return true;
}

void client_close(Client* client)
{
    if (client->jack) {
        jack_client_close(client->jack);
        client->jack = NULL;
    }
}

float client_get(const Client* client, const char* symbol)
{
    const ControlPort* control = plugin_control(client->plugin, symbol);
    return control ? atomic_load(&client->values[control - client->plugin->controls]) : NAN;
}

void client_set_all(Client* client, const float values[MAX_CONTROLS])
{
    for (uint32_t i = 0; i < client->plugin->control_count; ++i) {
        if (!isnan(values[i]) && !client->plugin->controls[i].output) {
            atomic_store(&client->values[i], values[i]);
        }
    }
}
