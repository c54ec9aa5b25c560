#include "host-test/host/state.h"

#include "host-test/host/urids.h"

#include <stdlib.h>
#include <string.h>

static const uint32_t PORTABLE = LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE;

void state_clear(State* state)
{
    for (uint32_t i = 0; i < state->count; ++i) {
        free(state->properties[i].value);
    }
    state->count = 0;
}

Property* state_find(State* state, const char* key)
{
    for (uint32_t i = 0; key && i < state->count; ++i) {
        if (strcmp(state->properties[i].key, key) == 0) {
            return &state->properties[i];
        }
    }
    return NULL;
}

LV2_State_Status state_store(LV2_State_Handle state, uint32_t key, const void* value, size_t size,
                             uint32_t type, uint32_t flags)
{
    State* self = state;
    if (!uri_of(key) || !uri_of(type)) {
        return LV2_STATE_ERR_UNKNOWN;
    }
    Property* property = state_find(self, uri_of(key));
    void* copy = property || self->count < MAX_PROPERTIES ? malloc(size > 0 ? size : 1) : NULL;
    if (!copy) {
        return LV2_STATE_ERR_NO_SPACE;
    }
    memcpy(copy, value, size);
    if (property) {
        free(property->value);
    } else {
        property = &self->properties[self->count++];
    }
    *property = (Property){uri_of(key), uri_of(type), copy, size, flags};
    return LV2_STATE_SUCCESS;
}

const void* state_retrieve(LV2_State_Handle state, uint32_t key, size_t* size, uint32_t* type,
                           uint32_t* flags)
{
    const Property* property = state_find(state, uri_of(key));
    if (!property) {
        return NULL;
    }
    if (size) {
        *size = property->size;
    }
    if (type) {
        *type = urid_of(property->type);
    }
    if (flags) {
        *flags = property->flags;
    }
    return property->value;
}

static const LV2_State_Interface* interface(const Instance* instance)
{
    return lilv_instance_get_extension_data(instance->lilv, LV2_STATE__interface);
}

LV2_State_Status instance_save(Instance* instance, State* state)
{
    state_clear(state);
    if (!interface(instance)) {
        return LV2_STATE_ERR_NO_FEATURE;
    }
    return interface(instance)->save(lilv_instance_get_handle(instance->lilv), state_store, state,
                                     PORTABLE, URID_FEATURES);
}

LV2_State_Status instance_restore(Instance* instance, State* state)
{
    if (!interface(instance)) {
        return LV2_STATE_ERR_NO_FEATURE;
    }
    return interface(instance)->restore(lilv_instance_get_handle(instance->lilv), state_retrieve,
                                        state, PORTABLE, URID_FEATURES);
}
