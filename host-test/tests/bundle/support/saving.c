#include "host-test/tests/bundle/support/saving.h"

State saved(Instance* instance)
{
    State state = {0};
    ck_assert_int_eq(instance_save(instance, &state), LV2_STATE_SUCCESS);
    return state;
}

void assert_same_state(const State* a, const State* b)
{
    ck_assert(a->count == 1 && b->count == 1);
    ck_assert_uint_eq(a->properties[0].size, b->properties[0].size);
    ck_assert_mem_eq(a->properties[0].value, b->properties[0].value, a->properties[0].size);
}

Instance* reopened(const Scene* scene, State* state)
{
    Instance* instance = make_plugin(plugin_id(scene), scene->layout.rate, NULL);
    make_small(instance, scene->layout.rate);
    ck_assert_int_eq(instance_restore(instance, state), LV2_STATE_SUCCESS);
    instance_activate(instance);
    return instance;
}
