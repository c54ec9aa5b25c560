/* Saves and restores the state snapshot through a host's LV2 state. */
#pragma once

#include "plugin/state/snapshot.h"

#include <lv2/log/log.h>
#include <lv2/state/state.h>

typedef struct {
    Snapshot* snapshot;
    const LV2_Log_Log* log; /* or NULL */
    LV2_URID key;           /* these are 0 if the host maps no URIs */
    LV2_URID keep_key;
    LV2_URID chunk;
    LV2_URID boolean;
    LV2_URID error;
} Session;

void session_init(Session* session, Snapshot* snapshot, const LV2_Feature* const* features);

LV2_State_Status session_save(const Session* session, LV2_State_Store_Function store,
                              LV2_State_Handle host);

/* A refused state changes nothing. One without a model forgets the learned one, as LV2 requires,
 * unless it says to keep it, as the presets do. */
LV2_State_Status session_restore(const Session* session, LV2_State_Retrieve_Function retrieve,
                                 LV2_State_Handle host);
