#include "host-test/cli/live/wiring.h"

#include "dsp/base/numbers.h"
#include "host-test/cli/plugins.h"
#include "host-test/cli/text/text.h"

#include <errno.h>

static bool join(const Client* client, const char* from, const char* to, Error* error)
{
    const int result = jack_connect(client->jack, from, to);
    return result == 0 || result == EEXIST ||
           FAIL(error, "JACK cannot connect '%s' to '%s'", from, to);
}

static bool refuse_port(const Client* client, Side side, const char* name, Error* error)
{
    const char** ports = jack_get_ports(client->jack, NULL, JACK_DEFAULT_AUDIO_TYPE,
                                        side == SIDE_OUT ? JackPortIsInput : JackPortIsOutput);
    Text known = {""};
    for (const char** port = ports; port && *port; ++port) {
        if (!jack_port_is_mine(client->jack, jack_port_by_name(client->jack, *port))) {
            text_list(&known, *port);
        }
    }
    jack_free((void*)ports);
    return FAIL(error, "JACK has no port '%s' to %s; it has: %s", name,
                side == SIDE_OUT ? "play to" : "listen to", ports ? known.bytes : "none");
}

/* A playback port cannot be listened to, so take all that feeds it. */
static bool tap(const Client* client, const jack_port_t* playback, const char* own, Error* error)
{
    const char** feeds = jack_port_get_all_connections(client->jack, playback);
    bool good = (feeds && *feeds) ||
                FAIL(error, "nothing plays to '%s' yet, so it gives no reference: start that first",
                     jack_port_name(playback));
    for (const char** feed = feeds; good && *feed; ++feed) {
        good = join(client, *feed, own, error);
    }
    jack_free((void*)feeds);
    return good;
}

static bool connect_port(const Client* client, Side side, const char* own, const char* name,
                         Error* error)
{
    const jack_port_t* port = jack_port_by_name(client->jack, name);
    const bool takes_audio = port && (jack_port_flags(port) & JackPortIsInput);
    if (side == SIDE_REFERENCE && takes_audio) {
        return tap(client, port, own, error);
    }
    if (!port || takes_audio != (side == SIDE_OUT)) {
        return refuse_port(client, side, name, error);
    }
    return side == SIDE_OUT ? join(client, own, name, error) : join(client, name, own, error);
}

/* Whether too few ports go round again. Spare microphones of a bleed plugin stay silent. */
static bool spreads(const Client* client, Side side, uint32_t names)
{
    if (plugins_job(client->plugin) == JOB_BLEED) {
        return side == SIDE_OUT && names == 1;
    }
    return names > 0 && side != SIDE_REFERENCE;
}

static bool connect_side(const Client* client, Side side, const Words* names, Error* error)
{
    const uint32_t channels = client->port_count[side];
    const bool spread = spreads(client, side, names->count);
    bool good = true;
    for (uint32_t i = 0; good && i < max_u32(names->count, spread ? channels : 0); ++i) {
        good = connect_port(client, side, jack_port_name(client->ports[side][i % channels]),
                            names->items[i % names->count], error);
    }
    return good;
}

/* The outputs come last, so that a tapped playback port does not bring them back as a reference. */
bool wiring_connect(const Client* client, const Options* options, Error* error)
{
    return connect_side(client, SIDE_PRIMARY, &options->primary_ports, error) &&
           connect_side(client, SIDE_REFERENCE, &options->reference_ports, error) &&
           connect_side(client, SIDE_OUT, &options->out_ports, error);
}
