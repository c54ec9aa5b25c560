#include "plugin/jobs/bleed.h"

static Layout layout_of(const PortTable* table, double rate)
{
    return bleed_layout(rate, table->channels);
}

static void* make(const Layout* layout)
{
    return debleeder_new(layout->rate, layout->primaries);
}

static void release(void* core)
{
    debleeder_free(core);
}

static void restart(void* core, const Model* model)
{
    debleeder_restart(core, model_path(model));
}

BleedSettings bleed_settings(const Ports* ports)
{
    return (BleedSettings){
        .length_ms = ports_number(ports, BLEED_PORT_LENGTH),
        .suppress_db = ports_number(ports, BLEED_PORT_SUPPRESS),
        .distant = ports_toggle(ports, BLEED_PORT_DISTANT),
        .adapt = ports_toggle(ports, PORT_ADAPT),
        .enabled = ports_toggle(ports, BLEED_PORT_ENABLED),
        .monitor_removed = ports_integer(ports, BLEED_PORT_MONITOR) == 1,
    };
}

static void configure(void* core, const Ports* ports, const Layout* layout)
{
    (void)layout;
    const BleedSettings settings = bleed_settings(ports);
    debleeder_configure(core, &settings);
}

static void forget(void* core)
{
    debleeder_forget(core);
}

static void process(void* core, const Ports* ports, uint32_t frames)
{
    debleeder_process(core, ports->in, ports->out, frames);
}

static bool knows_a_leak(const BleedReport* now, uint32_t microphones)
{
    bool known = false;
    for (uint32_t from = 0; from < microphones; ++from) {
        for (uint32_t into = 0; into < microphones; ++into) {
            known |= now->leak_db[from][into] > NO_LEAK_DB;
        }
    }
    return known;
}

static BleedStatus status_of(const BleedReport* now, const Ports* ports)
{
    if (!ports_toggle(ports, BLEED_PORT_ENABLED)) {
        return BLEED_BYPASSED;
    }
    if (!ports_toggle(ports, PORT_ADAPT)) {
        return BLEED_FROZEN;
    }
    return knows_a_leak(now, ports->table->channels) ? BLEED_CANCELLING : BLEED_LISTENING;
}

static void report(const void* core, Ports* ports)
{
    const BleedReport now = debleeder_report(core);
    ports_write(ports, BLEED_PORT_STATUS, status_of(&now, ports));
    ports_write(ports, BLEED_PORT_LATENCY, now.latency);
    for (uint32_t m = 0; m < ports->table->channels; ++m) {
        ports_write(ports, BLEED_PORT_REDUCTION + m, now.reduction_db[m]);
    }
}

static Model model(const void* core)
{
    return (Model){.path = debleeder_paths(core)};
}

static uint32_t serial(const void* core)
{
    return debleeder_paths_serial(core);
}

const Job BLEED_JOB = {
    JOB_FUNCTIONS,
    .format = &BLEED_FORMAT,
    .separable = true,
};
