/* Controls and readings by name, on their way between any thread and the audio thread. */
#pragma once

#include "plugin/lib/quell.h"
#include "plugin/ports.h"

#include <stdatomic.h>

typedef struct {
    QuellControl description;
    _Atomic float shared;
    float in_force; /* the audio thread's own, which the job's port points at */
} Control;

typedef struct {
    Control list[MAX_CONTROL_PORTS];
    uint32_t count;
} Controls;

/* Connects to all in the ports' table but `reset`, which is quell_forget() here. */
void controls_init(Controls* controls, Ports* ports, uint32_t first_reading, uint32_t last_reading);

/* Audio thread: before the job is configured, and after it has reported. */
void controls_take(Controls* controls);
void controls_publish(Controls* controls);
