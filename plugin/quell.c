/* The life cycle of an LV2 plugin, which is the same for every job. */
#include "plugin/display/display.h"
#include "plugin/jobs/bleed.h"
#include "plugin/jobs/echo.h"
#include "plugin/jobs/feedback.h"
#include "plugin/jobs/hum.h"
#include "plugin/state/session.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const Job* job;
    void* core;
    Layout layout;
    Ports ports;
    Snapshot snapshot;
    Session session;
    Display display;

    /* Whether `reset` has been seen at 0. Ardour leaves a trigger at 1 and saves it so, and that
     * must not wipe the model that is restored along with it. */
    atomic_bool reset_armed;
} Quell;

static void cleanup(LV2_Handle instance);

/* Any thread. Every feature is optional. */
static LV2_Handle instantiate(const LV2_Descriptor* descriptor, double rate, const char* bundle,
                              const LV2_Feature* const* features)
{
    (void)bundle;
    const Variant* variant = (const Variant*)descriptor;
    const Job* job = variant->job;
    const Layout layout = job->layout_of(&variant->ports, rate);
    Quell* self = malloc(sizeof(Quell));
    void* core = self ? job->make(&layout) : NULL;
    if (!core) {
        free(self);
        return NULL;
    }
    *self = (Quell){job, core, layout, .ports.table = &variant->ports};
    if (!snapshot_init(&self->snapshot, job, core, &layout)) {
        cleanup(self);
        return NULL;
    }
    session_init(&self->session, &self->snapshot, features);
    display_init(&self->display, &self->snapshot, variant, features);
    return self;
}

/* Audio thread. */
static void connect_port(LV2_Handle instance, uint32_t index, void* buffer)
{
    Quell* self = instance;
    ports_connect(&self->ports, index, buffer);
}

/* The audio thread in Ardour, and before any port is connected in ffmpeg. It clears the signals'
 * history and keeps the model, so that an export cancels from its first sample. */
static void activate(LV2_Handle instance)
{
    Quell* self = instance;
    snapshot_restart(&self->snapshot);
}

static bool reset_rose(Quell* self)
{
    const bool high = ports_toggle(&self->ports, PORT_RESET);
    return atomic_exchange(&self->reset_armed, !high) && high;
}

/* Audio thread. */
static void run(LV2_Handle instance, uint32_t frames)
{
    Quell* self = instance;
    const Job* job = self->job;

    job->configure(self->core, &self->ports, &self->layout);
    snapshot_take_restored(&self->snapshot);
    if (reset_rose(self)) {
        snapshot_forget(&self->snapshot);
    }

    display_begin(&self->display, &self->ports, frames);
    job->process(self->core, &self->ports, frames);
    snapshot_advance(&self->snapshot, frames);

    job->report(self->core, &self->ports);
    display_advance(&self->display, &self->ports, frames);
}

/* The audio thread in Ardour. */
static void deactivate(LV2_Handle instance)
{
    Quell* self = instance;
    snapshot_update(&self->snapshot);
}

/* Any thread. */
static void cleanup(LV2_Handle instance)
{
    Quell* self = instance;
    display_destroy(&self->display);
    snapshot_destroy(&self->snapshot);
    self->job->release(self->core);
    free(self);
}

/* Any thread, even during run(). */
static LV2_State_Status save(LV2_Handle instance, LV2_State_Store_Function store,
                             LV2_State_Handle host, uint32_t flags,
                             const LV2_Feature* const* features)
{
    (void)flags, (void)features;
    const Quell* self = instance;
    return session_save(&self->session, store, host);
}

/* Any thread, even during run(). */
static LV2_State_Status restore(LV2_Handle instance, LV2_State_Retrieve_Function retrieve,
                                LV2_State_Handle host, uint32_t flags,
                                const LV2_Feature* const* features)
{
    (void)flags, (void)features;
    Quell* self = instance;
    atomic_store(&self->reset_armed, false);
    return session_restore(&self->session, retrieve, host);
}

/* The host's GUI thread, even during run(). */
static const InlineImage* render(LV2_Handle instance, uint32_t max_width, uint32_t max_height)
{
    Quell* self = instance;
    return display_render(&self->display, max_width, max_height);
}

/* The thread of a window, even during run(). */
static bool look(LV2_Handle instance, bool sketch, View* view)
{
    Quell* self = instance;
    return scope_look(&self->display.scope, sketch, view);
}

static const void* extension_data(const char* uri)
{
    static const LV2_State_Interface state = {save, restore};
    static const InlineInterface display = {render};
    static const ViewInterface view = {look};
    if (strcmp(uri, LV2_STATE__interface) == 0) {
        return &state;
    }
    if (strcmp(uri, INLINE_DISPLAY_INTERFACE) == 0) {
        return &display;
    }
    return strcmp(uri, VIEW_INTERFACE) == 0 ? &view : NULL;
}

#define CALLBACKS instantiate, connect_port, activate, run, deactivate, cleanup, extension_data

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(uint32_t index)
{
    static const Variant variants[] = {
        {{"urn:quell:mono", CALLBACKS}, &ECHO_JOB, ECHO_PORTS(1, 1), &ECHO_LEGEND},
        {{"urn:quell:stereo-ref", CALLBACKS}, &ECHO_JOB, ECHO_PORTS(1, 2), &ECHO_LEGEND},
        {{"urn:quell:stereo", CALLBACKS}, &ECHO_JOB, ECHO_PORTS(2, 2), &ECHO_LEGEND},
        {{"urn:quell:bleed-2", CALLBACKS}, &BLEED_JOB, BLEED_PORTS(2), &BLEED_LEGEND},
        {{"urn:quell:bleed-4", CALLBACKS}, &BLEED_JOB, BLEED_PORTS(4), &BLEED_LEGEND},
        {{"urn:quell:bleed-8", CALLBACKS}, &BLEED_JOB, BLEED_PORTS(8), &BLEED_LEGEND},
        {{"urn:quell:feedback", CALLBACKS}, &FEEDBACK_JOB, FEEDBACK_PORTS, &FEEDBACK_LEGEND},
        {{"urn:quell:hum", CALLBACKS}, &HUM_JOB, HUM_PORTS, &HUM_LEGEND},
    };
    return index < sizeof variants / sizeof *variants ? &variants[index].lv2 : NULL;
}
