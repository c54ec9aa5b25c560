#include "plugin/jobs/hum.h"

static Layout layout_of(const PortTable* table, double rate)
{
    (void)table;
    return (Layout){.rate = rate};
}

static void* make(const Layout* layout)
{
    return hum_new(layout->rate);
}

static void release(void* core)
{
    hum_free(core);
}

static void restart(void* core, const Model* model)
{
    hum_restart(core, model->hum.frequency_hz > 0 ? &model->hum : NULL);
}

HumSettings hum_settings(const Ports* ports)
{
    return (HumSettings){
        .mains = (Mains)ports_integer(ports, HUM_PORT_MAINS),
        .adapt = ports_toggle(ports, PORT_ADAPT),
        .enabled = ports_toggle(ports, HUM_PORT_ENABLED),
        .monitor_removed = ports_integer(ports, HUM_PORT_MONITOR) == 1,
    };
}

static void configure(void* core, const Ports* ports, const Layout* layout)
{
    (void)layout;
    const HumSettings settings = hum_settings(ports);
    hum_configure(core, &settings);
}

static void forget(void* core)
{
    hum_forget(core);
}

static void process(void* core, const Ports* ports, uint32_t frames)
{
    hum_process(core, ports->in[0], ports->out[0], frames);
}

static void report(const void* core, Ports* ports)
{
    const HumReport now = hum_report(core);
    ports_write(ports, HUM_PORT_STATUS, now.status);
    ports_write(ports, HUM_PORT_FREQUENCY, now.frequency_hz);
    ports_write(ports, HUM_PORT_LEVEL, now.level_db);
}

static Model model(const void* core)
{
    return (Model){.hum = *hum_profile(core)};
}

static uint32_t serial(const void* core)
{
    return hum_profile_serial(core);
}

const Job HUM_JOB = {
    JOB_FUNCTIONS,
    .format = &HUM_FORMAT,
};
