#include "plugin/jobs/feedback.h"

#include <string.h>

/* Frames. The job's taps begin this late, at every rate. */
static const double PATH_DELAY = TICK;

static Layout layout_of(const PortTable* table, double rate)
{
    (void)table;
    return (Layout){rate, 1, 1};
}

static void* make(const Layout* layout)
{
    return feedback_new(layout->rate);
}

static void release(void* core)
{
    feedback_free(core);
}

static void restart(void* core, const Model* model)
{
    feedback_restart(core, model_path(model));
}

FeedbackSettings feedback_settings(const Ports* ports)
{
    return (FeedbackSettings){
        .gain_db = ports_number(ports, FEEDBACK_PORT_GAIN),
        .shift_hz = ports_number(ports, FEEDBACK_PORT_SHIFT),
        .length_ms = ports_number(ports, FEEDBACK_PORT_LENGTH),
        .adapt = ports_toggle(ports, PORT_ADAPT),
        .enabled = ports_toggle(ports, FEEDBACK_PORT_ENABLED),
    };
}

static void configure(void* core, const Ports* ports, const Layout* layout)
{
    (void)layout;
    const FeedbackSettings settings = feedback_settings(ports);
    feedback_configure(core, &settings);
}

static void forget(void* core)
{
    feedback_forget(core);
}

static void process(void* core, const Ports* ports, uint32_t frames)
{
    feedback_process(core, ports->in[0], ports->out[0], frames);
}

static void report(const void* core, Ports* ports)
{
    const FeedbackReport now = feedback_report(core);
    ports_write(ports, FEEDBACK_PORT_STATUS, now.status);
    ports_write(ports, FEEDBACK_PORT_MARGIN, now.margin_db);
    ports_write(ports, FEEDBACK_PORT_DUCKING, now.ducking_db);
    ports_write(ports, FEEDBACK_PORT_SHIFTING, now.shift_hz);
}

static Model model(const void* core)
{
    Path path = feedback_path(core);
    path.delay = path.length > 0 ? PATH_DELAY : 0;
    return (Model){.path = path};
}

static uint32_t serial(const void* core)
{
    return feedback_path_serial(core);
}

/* Moves the taps so that they begin at PATH_DELAY. Those that leave either end are lost. */
static bool adopt(Model* model, Arena* arena)
{
    const Path old = model->path;
    const double later = round(old.delay - PATH_DELAY);
    const uint32_t length = (uint32_t)clamp(old.length + later, 0, feedback_max_taps(old.rate));
    const uint32_t zeros = (uint32_t)fmax(later, 0);
    model->path = (Path){.rate = old.rate};
    if (old.length == 0 || length <= zeros) {
        return true;
    }
    float* taps = ARENA_NEW(arena, float, length);
    if (taps) {
        memcpy(taps + zeros, old.taps[0][0] + (uint32_t)fmax(-later, 0),
               (length - zeros) * sizeof *taps);
        model->path = (Path){old.rate, PATH_DELAY, .length = length, .taps = {{taps}}};
    }
    return taps != NULL;
}

const Job FEEDBACK_JOB = {
    JOB_FUNCTIONS,
    .adopt = adopt,
    .format = &FEEDBACK_FORMAT,
    .in_loop = true,
};
