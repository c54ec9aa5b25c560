/* Keeps a plugin's view for those who look at it: its windows, and its inline display. The audio
 * thread only fills the tap. All else, the memory too, waits for the first look. */
#pragma once

#include "plugin/display/analyser.h"
#include "plugin/state/snapshot.h"
#include "plugin/variant.h"

typedef struct {
    Snapshot* snapshot;
    const Legend* legend;
    uint32_t channels;
    Tap tap;
    _Atomic float controls[MAX_CONTROL_PORTS]; /* those that the legend names, as last posted */

    pthread_mutex_t lock; /* among the viewers, for all that follows */
    Arena arena;
    bool furnished;
    Analyser analyser;
    Wiring wiring;
    uint32_t position; /* in the tap, of the next frame */
    float loop[VIEW_BANDS];
    View view;
} Scope;

void scope_init(Scope* scope, Snapshot* snapshot, const Variant* variant);
void scope_destroy(Scope* scope);

/* As ViewInterface has it. */
bool scope_look(Scope* scope, bool sketch, View* view);
