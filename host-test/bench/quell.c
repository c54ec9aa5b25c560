#include "host-test/bench/players.h"

#include "host-test/host/bundle.h"
#include "host-test/host/urids.h"
#include "host-test/tests/bundle/support/rig.h"

#include <err.h>
#include <stdlib.h>

typedef struct {
    Instance* instance;
    const Change* next;
} Run;

static const Plugin* quell_plugin(PluginId id)
{
    static Bundle* bundle;
    Error error = {""};
    bundle = bundle ? bundle : bundle_open(NULL, &error);
    const Plugin* plugin = bundle ? bundle_find(bundle, id, &error) : NULL;
    if (!plugin) {
        errx(EXIT_FAILURE, "%s", error.message);
    }
    return plugin;
}

const char* algorithm_label(int algorithm)
{
    const Plugin* plugin = quell_plugin(PLUGIN_MONO);
    return control_label(plugin_control(plugin, "algorithm"), (float)algorithm);
}

static void set_control(Instance* instance, const char* symbol, float value)
{
    if (!instance_set(instance, symbol, value)) {
        errx(EXIT_FAILURE, "there is no control '%s'", symbol);
    }
}

static void* open_quell(const Trial* trial)
{
    setenv("QUELL_ISA", isa_name(trial->isa), 1);
    Error error = {OUT_OF_MEMORY};
    Instance* instance =
        instance_new(quell_plugin(plugin_id(&trial->scene)), RATE, URID_FEATURES, &error);
    Run* run = malloc(sizeof *run);
    if (!instance || !run) {
        errx(EXIT_FAILURE, "%s", error.message);
    }
    if (trial->scene.layout.references > 0) {
        set_control(instance, "order", (float)trial->order);
    }
    instance_activate(instance);
    *run = (Run){instance, trial->changes};
    return run;
}

static void play_quell(void* self, const Trial* trial, size_t first)
{
    Run* run = self;
    for (; run->next && run->next->symbol && run->next->time * RATE <= (double)first; ++run->next) {
        set_control(run->instance, run->next->symbol, run->next->value);
    }
    if (trial->scene.loop_gain > 0) {
        close_loop(&trial->scene, first, trial->block);
    }
    play_block(run->instance, &trial->scene, first, trial->block);
}

static void close_quell(void* self, const Trial* trial)
{
    (void)trial;
    Run* run = self;
    instance_free(run->instance);
    free(run);
}

const Player QUELL = {open_quell, play_quell, close_quell};

double quell_reading(const Trial* trial, const char* symbol, double time)
{
    Run* run = open_quell(trial);
    for (size_t n = 0; n + trial->block <= frames_in(&trial->scene, time); n += trial->block) {
        play_quell(run, trial, n);
    }
    const float value = instance_get(run->instance, symbol);
    close_quell(run, trial);
    return (double)value;
}

Figures quell_loads(Trial trial, double from)
{
    Figures loads = {0};
    FOR_EACH_COLUMN (isa) {
        trial.isa = isa;
        loads.of[isa] = mean_load(trial_run(&trial, &QUELL), from);
    }
    return loads;
}
