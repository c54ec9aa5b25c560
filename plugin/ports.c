#include "plugin/ports.h"

const ControlInfo CONTROLS[CONTROL_COUNT] = {
    [PORT_ADAPT] = {"adapt", 0, 1, 1},
    [PORT_RESET] = {"reset", 0, 1, 0},
    [PORT_MONITOR] = {"monitor", 0, 1, 0},
    [PORT_SUPPRESS] = {"suppress", 0, 60, 0},
    [PORT_NONLINEAR] = {"nonlinear", 0, 1, 0},
    [PORT_ENABLED] = {"enabled", 0, 1, 1},
    [PORT_ORDER] = {"order", 1, MAX_ORDER_48K, 16384},
    [PORT_FORGETTING] = {"forgetting", 0, 1, 0.99F},
    [PORT_ALGORITHM] = {"algorithm", 0, ALGORITHM_COUNT - 1, ALGORITHM_SUBBAND},
    [PORT_PROTECT] = {"protect", 0, 1, 1},
    [PORT_STEP] = {"step", 1e-5F, 2, 0.5F},
    [PORT_REGULARIZATION] = {"regularization", 1e-8F, 100, 0.01F},
    [PORT_ALIGN] = {"align", 0, 1, 1},
    [PORT_DELAY] = {"delay", 0, MAX_DELAY_MS, 0},
    [PORT_LOOKAHEAD] = {"lookahead", 0, MAX_LOOKAHEAD_MS, 0},
    [PORT_STATUS] = {"status", 0, STATUS_COUNT - 1, 0},
    [PORT_REDUCTION] = {"reduction", -20, 100, 0},
    [PORT_LAG] = {"lag", -100, 2000, 0},
    [PORT_DRIFT] = {"drift", -1000, 1000, 0},
    [PORT_TAPS] = {"taps", 0, MAX_ORDER, 0},
    [PORT_MEMORY] = {"memory", 0, 3600, 0},
    [PORT_LATENCY] = {"latency", 0, 11520, 0}, /* lookahead and suppressor: 60 ms at MAX_RATE */
    [PORT_SCALE] = {"scale", 0, 1, 0},
};

void ports_connect(Ports* ports, const Layout* layout, uint32_t index, void* buffer)
{
    const uint32_t first_reference = FIRST_AUDIO_PORT + layout->primaries;
    const uint32_t first_out = first_reference + layout->references;
    const uint32_t after_audio = first_out + layout->primaries;
    if (index < FIRST_AUDIO_PORT) {
        ports->controls[index] = buffer;
    } else if (index < first_reference) {
        ports->primary[index - FIRST_AUDIO_PORT] = buffer;
    } else if (index < first_out) {
        ports->reference[index - first_reference] = buffer;
    } else if (index < after_audio) {
        ports->out[index - first_out] = buffer;
    } else if (index - after_audio < CONTROL_COUNT - FIRST_AUDIO_PORT) {
        ports->controls[FIRST_AUDIO_PORT + (index - after_audio)] = buffer;
    }
}

float ports_hold(Control control, float value)
{
    const ControlInfo* info = &CONTROLS[control];
    if (isnan(value)) {
        return info->fallback;
    }
    return value < info->minimum ? info->minimum : value > info->maximum ? info->maximum : value;
}

static double read_number(const Ports* ports, Control control)
{
    const float* port = ports->controls[control];
    return (double)ports_hold(control, port ? *port : NAN);
}

static uint32_t read_integer(const Ports* ports, Control control)
{
    return (uint32_t)lround(read_number(ports, control));
}

bool ports_read_toggle(const Ports* ports, Control control)
{
    return read_number(ports, control) > 0;
}

static uint32_t read_order(const Ports* ports, const Layout* layout)
{
    const uint32_t order = read_integer(ports, PORT_ORDER);
    if (!ports_read_toggle(ports, PORT_SCALE)) {
        return order;
    }
    return (uint32_t)lround(clamp(order * layout->rate / ORDER_RATE, 1, layout_max_order(layout)));
}

Settings ports_read_settings(const Ports* ports, const Layout* layout)
{
    return (Settings){
        .algorithm = (Algorithm)read_integer(ports, PORT_ALGORITHM),
        .order = read_order(ports, layout),
        .forgetting = read_number(ports, PORT_FORGETTING),
        .step = read_number(ports, PORT_STEP),
        .regularization = read_number(ports, PORT_REGULARIZATION),
        .delay_ms = read_number(ports, PORT_DELAY),
        .lookahead_ms = read_number(ports, PORT_LOOKAHEAD),
        .suppress_db = read_number(ports, PORT_SUPPRESS),
        .protect = ports_read_toggle(ports, PORT_PROTECT),
        .adapt = ports_read_toggle(ports, PORT_ADAPT),
        .enabled = ports_read_toggle(ports, PORT_ENABLED),
        .monitor_removed = read_integer(ports, PORT_MONITOR) == 1,
        .align = ports_read_toggle(ports, PORT_ALIGN),
        .nonlinear = ports_read_toggle(ports, PORT_NONLINEAR),
    };
}

static void write_number(const Ports* ports, Control control, double value)
{
    if (ports->controls[control]) {
        *ports->controls[control] = ports_hold(control, (float)value);
    }
}

void ports_write_report(const Ports* ports, const Report* report)
{
    write_number(ports, PORT_STATUS, report->status);
    write_number(ports, PORT_REDUCTION, report->reduction_db);
    write_number(ports, PORT_LAG, report->lag_ms);
    write_number(ports, PORT_DRIFT, report->drift_ppm);
    write_number(ports, PORT_TAPS, report->taps);
    write_number(ports, PORT_MEMORY, report->memory_s);
    write_number(ports, PORT_LATENCY, report->latency);
}
