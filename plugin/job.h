/* What the library needs of a job. Each file in jobs/ fits one of dsp/jobs/ to it. */
#pragma once

#include "plugin/ports.h"
#include "plugin/state/state.h"

/* Every job's table begins with these. */
enum {
    PORT_ADAPT,
    PORT_RESET,
    COMMON_PORTS,
};

/* `core` is what make() returned. No calls on it overlap, and only make() and release() allocate.
 */
typedef struct {
    /* The shape of the model's paths. */
    Layout (*layout_of)(const PortTable* table, double rate);

    /* NULL if the rate is out of bounds or memory runs out. */
    void* (*make)(const Layout* layout);
    void (*release)(void* core);

    /* Clears all history, and begins from `model`, which may be empty. */
    void (*restart)(void* core, const Model* model);

    /* In the order that run() calls them. */
    void (*configure)(void* core, const Ports* ports, const Layout* layout);
    void (*forget)(void* core);
    void (*process)(void* core, const Ports* ports, uint32_t frames);
    void (*report)(const void* core, Ports* ports);

    /* What is learned, with taps that last until the next call that is not const. The serial
     * changes whenever it does. */
    Model (*model)(const void* core);
    uint32_t (*serial)(const void* core);

    /* Fits a restored model, which is at the job's rate, to restart(). It may take from `arena`,
     * and fails only if that does. NULL if there is nothing to do. */
    bool (*adopt)(Model* model, Arena* arena);

    const StateFormat* format;

    /* Each channel's paths are of use without the others', so they can be copied in turn. */
    bool separable;

    /* The output comes back to the input, so while it runs, a path is dropped only by forget(). */
    bool in_loop;
} Job;

/* Each job names its functions alike. */
#define JOB_FUNCTIONS                                                                              \
    layout_of, make, release, restart, configure, forget, process, report, model, serial
