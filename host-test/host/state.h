/* A plugin's LV2 state, held in memory. */
#pragma once

#include "host-test/host/instance.h"

#include <lv2/state/state.h>

enum {
    MAX_PROPERTIES = 32
};

typedef struct {
    const char *key, *type; /* URIs */
    void* value;            /* [size] */
    size_t size;
    uint32_t flags; /* LV2_State_Flags */
} Property;

/* Starts zeroed. */
typedef struct {
    Property properties[MAX_PROPERTIES]; /* [count] */
    uint32_t count;
} State;

/* Leaves it empty. */
void state_clear(State* state);

/* NULL if there is none. */
Property* state_find(State* state, const char* key);

/* The host's ends of the state interface, with a State as the handle. Storing copies the value,
 * and replaces one of the same key. */
LV2_State_Status state_store(LV2_State_Handle state, uint32_t key, const void* value, size_t size,
                             uint32_t type, uint32_t flags);
const void* state_retrieve(LV2_State_Handle state, uint32_t key, size_t* size, uint32_t* type,
                           uint32_t* flags);

/* Replaces `state` with the plugin's. It may run at the same time as instance_run(). */
LV2_State_Status instance_save(Instance* instance, State* state);

/* Nothing else may use the instance meanwhile. */
LV2_State_Status instance_restore(Instance* instance, State* state);
