/* The life cycle of an LV2 plugin, which is the same for every job. It is an instance of libquell
 * whose ports are the host's buffers, with a session and a display beside it. */
#include "plugin/display/display.h"
#include "plugin/jobs/bleed.h"
#include "plugin/jobs/echo.h"
#include "plugin/jobs/feedback.h"
#include "plugin/jobs/hum.h"
#include "plugin/lib/instance.h"
#include "plugin/state/session.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Quell* quell;
    Session session;
    Display display;

    /* Whether `reset` has been seen at 0. Ardour leaves a trigger at 1 and saves it so, and that
     * must not wipe the model that is restored along with it. */
    atomic_bool reset_armed;
} Lv2Plugin;

/* Any thread. Every feature is optional. */
static LV2_Handle instantiate(const LV2_Descriptor* descriptor, double rate, const char* bundle,
                              const LV2_Feature* const* features)
{
    (void)bundle;
    const Variant* variant = (const Variant*)descriptor;
    Lv2Plugin* self = calloc(1, sizeof *self);
    if (!self || quell_new(&self->quell, variant->job, rate, variant->ports.channels,
                           variant->ports.references)) {
        free(self);
        return NULL;
    }
    session_init(&self->session, &self->quell->snapshot, features);
    display_init(&self->display, &self->quell->snapshot, variant, features);
    return self;
}

/* Audio thread. */
static void connect_port(LV2_Handle instance, uint32_t index, void* buffer)
{
    Lv2Plugin* self = instance;
    ports_connect(&self->quell->ports, index, buffer);
}

/* The audio thread in Ardour, and before any port is connected in ffmpeg. It clears the signals'
 * history and keeps the model, so that an export cancels from its first sample. */
static void activate(LV2_Handle instance)
{
    Lv2Plugin* self = instance;
    quell_restart(self->quell);
}

static bool reset_rose(Lv2Plugin* self)
{
    const bool high = ports_toggle(&self->quell->ports, PORT_RESET);
    return atomic_exchange(&self->reset_armed, !high) && high;
}

/* Audio thread. */
static void run(LV2_Handle instance, uint32_t frames)
{
    Lv2Plugin* self = instance;
    Ports* ports = &self->quell->ports;
    if (reset_rose(self)) {
        quell_forget(self->quell);
    }
    block_begin(self->quell);
    display_begin(&self->display, ports, frames);
    block_run(self->quell, ports->in, ports->reference, ports->out, frames);
    block_end(self->quell, frames);
    display_advance(&self->display, ports, frames);
}

/* The audio thread in Ardour. */
static void deactivate(LV2_Handle instance)
{
    Lv2Plugin* self = instance;
    quell_checkpoint(self->quell);
}

/* Any thread. */
static void cleanup(LV2_Handle instance)
{
    Lv2Plugin* self = instance;
    display_destroy(&self->display);
    quell_free(self->quell);
    free(self);
}

/* Any thread, even during run(). */
static LV2_State_Status save(LV2_Handle instance, LV2_State_Store_Function store,
                             LV2_State_Handle host, uint32_t flags,
                             const LV2_Feature* const* features)
{
    (void)flags, (void)features;
    const Lv2Plugin* self = instance;
    return session_save(&self->session, store, host);
}

/* Any thread, even during run(). */
static LV2_State_Status restore(LV2_Handle instance, LV2_State_Retrieve_Function retrieve,
                                LV2_State_Handle host, uint32_t flags,
                                const LV2_Feature* const* features)
{
    (void)flags, (void)features;
    Lv2Plugin* self = instance;
    atomic_store(&self->reset_armed, false);
    return session_restore(&self->session, retrieve, host);
}

/* The host's GUI thread, even during run(). */
static const InlineImage* render(LV2_Handle instance, uint32_t max_width, uint32_t max_height)
{
    Lv2Plugin* self = instance;
    return display_render(&self->display, max_width, max_height);
}

/* The thread of a window, even during run(). */
static bool look(LV2_Handle instance, bool sketch, View* view)
{
    Lv2Plugin* self = instance;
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
        {{"urn:quell:mono", CALLBACKS}, QUELL_ECHO, ECHO_PORTS(1, 1), &ECHO_LEGEND},
        {{"urn:quell:stereo-ref", CALLBACKS}, QUELL_ECHO, ECHO_PORTS(1, 2), &ECHO_LEGEND},
        {{"urn:quell:stereo", CALLBACKS}, QUELL_ECHO, ECHO_PORTS(2, 2), &ECHO_LEGEND},
        {{"urn:quell:bleed-2", CALLBACKS}, QUELL_BLEED, BLEED_PORTS(2), &BLEED_LEGEND},
        {{"urn:quell:bleed-4", CALLBACKS}, QUELL_BLEED, BLEED_PORTS(4), &BLEED_LEGEND},
        {{"urn:quell:bleed-8", CALLBACKS}, QUELL_BLEED, BLEED_PORTS(8), &BLEED_LEGEND},
        {{"urn:quell:feedback", CALLBACKS}, QUELL_FEEDBACK, FEEDBACK_PORTS, &FEEDBACK_LEGEND},
        {{"urn:quell:hum", CALLBACKS}, QUELL_HUM, HUM_PORTS, &HUM_LEGEND},
    };
    return index < sizeof variants / sizeof *variants ? &variants[index].lv2 : NULL;
}
