#include "plugin/jobs/bleed.h"

/* The values of the `status` port. */
typedef enum {
    LISTENING, /* no leak is known */
    CANCELLING,
    FROZEN,
    BYPASSED,
} BleedStatus;

#define REDUCTION(n) [BLEED_PORT_REDUCTION + (n)-1] = {"reduction_" #n, -20, 60, 0}

const ControlInfo BLEED_CONTROLS[BLEED_PORT_REDUCTION + MAX_MICROPHONES] = {
    [PORT_ADAPT] = {"adapt", 0, 1, 1},
    [PORT_RESET] = {"reset", 0, 1, 0},
    [BLEED_PORT_MONITOR] = {"monitor", 0, 1, 0},
    [BLEED_PORT_SUPPRESS] = {"suppress", 0, MAX_BLEED_SUPPRESS_DB, 0},
    [BLEED_PORT_LENGTH] = {"length", MIN_BLEED_MS, MAX_BLEED_MS, 250},
    [BLEED_PORT_ENABLED] = {"enabled", 0, 1, 1},
    [BLEED_PORT_STATUS] = {"status", 0, BYPASSED, 0},
    [BLEED_PORT_LATENCY] = {"latency", 0, 1920, 0}, /* 10 ms at MAX_RATE */
    REDUCTION(1),
    REDUCTION(2),
    REDUCTION(3),
    REDUCTION(4),
    REDUCTION(5),
    REDUCTION(6),
    REDUCTION(7),
    REDUCTION(8),
};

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
        return BYPASSED;
    }
    if (!ports_toggle(ports, PORT_ADAPT)) {
        return FROZEN;
    }
    return knows_a_leak(now, ports->table->channels) ? CANCELLING : LISTENING;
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
