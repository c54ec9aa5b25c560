#include "plugin/jobs/echo.h"

#include "dsp/jobs/echo.h"

static Layout layout_of(const PortTable* table, double rate)
{
    return (Layout){rate, table->channels, table->references};
}

static void* make(const Layout* layout)
{
    return canceller_new(layout);
}

static void release(void* core)
{
    canceller_free(core);
}

static void restart(void* core, const Model* model)
{
    canceller_restart(core, model_path(model));
}

static uint32_t read_order(const Ports* ports, const Layout* layout)
{
    const uint32_t order = ports_integer(ports, ECHO_PORT_ORDER);
    if (!ports_toggle(ports, ECHO_PORT_SCALE)) {
        return order;
    }
    return (uint32_t)lround(clamp(order * layout->rate / ORDER_RATE, 1, layout_max_order(layout)));
}

Settings echo_settings(const Ports* ports, const Layout* layout)
{
    return (Settings){
        .algorithm = (Algorithm)ports_integer(ports, ECHO_PORT_ALGORITHM),
        .order = read_order(ports, layout),
        .forgetting = ports_number(ports, ECHO_PORT_FORGETTING),
        .step = ports_number(ports, ECHO_PORT_STEP),
        .regularization = ports_number(ports, ECHO_PORT_REGULARIZATION),
        .delay_ms = ports_number(ports, ECHO_PORT_DELAY),
        .lookahead_ms = ports_number(ports, ECHO_PORT_LOOKAHEAD),
        .suppress_db = ports_number(ports, ECHO_PORT_SUPPRESS),
        .protect = ports_toggle(ports, ECHO_PORT_PROTECT),
        .adapt = ports_toggle(ports, PORT_ADAPT),
        .enabled = ports_toggle(ports, ECHO_PORT_ENABLED),
        .monitor_removed = ports_integer(ports, ECHO_PORT_MONITOR) == 1,
        .align = ports_toggle(ports, ECHO_PORT_ALIGN),
        .nonlinear = ports_toggle(ports, ECHO_PORT_NONLINEAR),
    };
}

static void configure(void* core, const Ports* ports, const Layout* layout)
{
    const Settings settings = echo_settings(ports, layout);
    canceller_configure(core, &settings);
}

static void forget(void* core)
{
    canceller_forget(core);
}

static void process(void* core, const Ports* ports, uint32_t frames)
{
    canceller_process(core, ports->in, ports->reference, ports->out, frames);
}

static void report(const void* core, Ports* ports)
{
    const Report now = canceller_report(core);
    ports_write(ports, ECHO_PORT_STATUS, now.status);
    ports_write(ports, ECHO_PORT_REDUCTION, now.reduction_db);
    ports_write(ports, ECHO_PORT_LAG, now.lag_ms);
    ports_write(ports, ECHO_PORT_DRIFT, now.drift_ppm);
    ports_write(ports, ECHO_PORT_TAPS, now.taps);
    ports_write(ports, ECHO_PORT_MEMORY, now.memory_s);
    ports_write(ports, ECHO_PORT_LATENCY, now.latency);
}

static Model model(const void* core)
{
    return (Model){.path = canceller_path(core)};
}

static uint32_t serial(const void* core)
{
    return canceller_path_serial(core);
}

const Job ECHO_JOB = {
    JOB_FUNCTIONS,
    .format = &ECHO_FORMAT,
};
