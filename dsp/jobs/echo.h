/* The echo job, which the three echo plugins run.
 *
 * Only canceller_new() and canceller_free() allocate or lock. Everything else is real-time safe,
 * and no two calls on one canceller may overlap. */
#pragma once

#include "dsp/base/bounds.h"
#include "dsp/base/settings.h"
#include "dsp/fir/path.h"

typedef struct Canceller Canceller;

/* Returns NULL if the layout is out of bounds or memory runs out. */
Canceller* canceller_new(const Layout* layout);

void canceller_free(Canceller* self);

/* Clears all history, and cancels with `path` from the next frame on. `path` is at the canceller's
 * rate, or NULL to begin with nothing learned. */
void canceller_restart(Canceller* self, const Path* path);

/* Takes effect at the next tick, and so at once after a restart. Cheap if nothing changed. */
void canceller_configure(Canceller* self, const Settings* settings);

/* Forgets the path at the next tick, without a click. */
void canceller_forget(Canceller* self);

/* Any input may be NULL (silence), any output may be NULL, and any buffers may be the same. */
void canceller_process(Canceller* self, const float* const primary[],
                       const float* const reference[], float* const out[], uint32_t frames);

Report canceller_report(const Canceller* self);

/* The path in use, with the delay that it had at the restart, so that it suits a replay. Its taps
 * stay valid until the next call that is not const. */
Path canceller_path(const Canceller* self);

/* Changes whenever canceller_path() has new taps. It may wrap. */
uint32_t canceller_path_serial(const Canceller* self);
