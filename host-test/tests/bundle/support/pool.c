#include "host-test/tests/bundle/support/pool.h"

#include "host-test/tests/bundle/support/warm.h"

static Instance* instances[VARIANTS];

static void fill(void)
{
    for (int which = 0; which < VARIANTS; ++which) {
        instances[which] = start(variant(which, POOL_RATE));
    }
}

static void drain(void)
{
    for (int which = 0; which < VARIANTS; ++which) {
        instance_free(instances[which]);
    }
}

void pool_serve(TCase* tests)
{
    warm_serve(tests);
    tcase_add_unchecked_fixture(tests, fill, drain);
}

static void pulse_reset(Instance* instance)
{
    for (int high = 0; high < 2; ++high) {
        set(instance, "reset", (float)high);
        play_block(instance, &(Scene){0}, 0, TICK);
    }
}

Instance* pool_start(Layout layout, Algorithm algorithm)
{
    Instance* instance = instances[layout.primaries + layout.references - 2];
    set(instance, "algorithm", (float)algorithm);
    pulse_reset(instance);
    reactivate(instance);
    for (uint32_t i = 0; i < instance->plugin->control_count; ++i) {
        instance->values[i] = instance->plugin->controls[i].initial;
    }
    set(instance, "algorithm", (float)algorithm);
    return instance;
}
