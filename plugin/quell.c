/* The three LV2 plugins, which differ only in their channel counts. */
#include "plugin/display.h"
#include "plugin/ports.h"
#include "plugin/session.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    LV2_Descriptor lv2;
    uint32_t primaries;
    uint32_t references;
} Variant;

typedef struct {
    Layout layout;
    Ports ports;
    Arena arena;
    Canceller* canceller;
    Keeper keeper;
    Session session;
    Display display;

    /* Whether `reset` has been seen at 0. Ardour leaves a trigger at 1 and saves it so, and that
     * must not wipe the path that is restored along with it. */
    atomic_bool reset_armed;
} Quell;

static void cleanup(LV2_Handle instance);

/* Any thread. Every feature is optional. */
static LV2_Handle instantiate(const LV2_Descriptor* descriptor, double rate, const char* bundle,
                              const LV2_Feature* const* features)
{
    (void)bundle;
    const Variant* variant = (const Variant*)descriptor;
    const Layout layout = {rate, variant->primaries, variant->references};
    Quell* self = malloc(sizeof(Quell));
    Canceller* canceller = self ? canceller_new(&layout) : NULL;
    if (!canceller) {
        free(self);
        return NULL;
    }
    *self = (Quell){.layout = layout, .canceller = canceller};
    keeper_init(&self->keeper, canceller, &layout, &self->arena);
    session_init(&self->session, &self->keeper, &layout, features);
    display_init(&self->display, &self->keeper, &layout, features);
    if (self->arena.failed) {
        cleanup(self);
        return NULL;
    }
    return self;
}

/* Audio thread. */
static void connect_port(LV2_Handle instance, uint32_t index, void* buffer)
{
    Quell* self = instance;
    ports_connect(&self->ports, &self->layout, index, buffer);
}

/* The audio thread in Ardour, and before any port is connected in ffmpeg. It clears the signals'
 * history and keeps the path, so that an export cancels from its first sample. */
static void activate(LV2_Handle instance)
{
    Quell* self = instance;
    keeper_restart(&self->keeper);
}

static bool reset_rose(Quell* self)
{
    const bool high = ports_read_toggle(&self->ports, PORT_RESET);
    return atomic_exchange(&self->reset_armed, !high) && high;
}

/* Audio thread. */
static void run(LV2_Handle instance, uint32_t frames)
{
    Quell* self = instance;
    const Ports* ports = &self->ports;

    const Settings settings = ports_read_settings(ports, &self->layout);
    canceller_configure(self->canceller, &settings);
    keeper_take_restored(&self->keeper);
    if (reset_rose(self)) {
        keeper_forget(&self->keeper);
    }

    canceller_process(self->canceller, ports->primary, ports->reference, ports->out, frames);
    keeper_advance(&self->keeper, frames);

    const Report report = canceller_report(self->canceller);
    ports_write_report(ports, &report);
    display_advance(&self->display, &report, frames);
}

/* The audio thread in Ardour. */
static void deactivate(LV2_Handle instance)
{
    Quell* self = instance;
    keeper_flush(&self->keeper);
}

/* Any thread. */
static void cleanup(LV2_Handle instance)
{
    Quell* self = instance;
    display_destroy(&self->display);
    keeper_destroy(&self->keeper);
    canceller_free(self->canceller);
    arena_free(&self->arena);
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

static const void* extension_data(const char* uri)
{
    static const LV2_State_Interface state = {save, restore};
    static const InlineInterface display = {render};
    if (strcmp(uri, LV2_STATE__interface) == 0) {
        return &state;
    }
    return strcmp(uri, INLINE_DISPLAY_INTERFACE) == 0 ? &display : NULL;
}

#define CALLBACKS instantiate, connect_port, activate, run, deactivate, cleanup, extension_data

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(uint32_t index)
{
    static const Variant variants[] = {
        {{"urn:quell:mono", CALLBACKS}, 1, 1},
        {{"urn:quell:stereo-ref", CALLBACKS}, 1, 2},
        {{"urn:quell:stereo", CALLBACKS}, 2, 2},
    };
    return index < sizeof variants / sizeof *variants ? &variants[index].lv2 : NULL;
}
