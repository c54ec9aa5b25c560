/* The hum job: one channel in, and out the same without mains hum and buzz. It adds no latency, and
 * while it finds no hum every sample keeps its bits.
 *
 * Only hum_new() and hum_free() allocate or lock. Everything else is real-time safe, and no two
 * calls on one job may overlap. */
#pragma once

#include "dsp/base/hum_settings.h"

typedef struct Hum Hum;

/* Returns NULL if the rate is outside MIN_RATE..MAX_RATE or memory runs out. */
Hum* hum_new(double rate);

void hum_free(Hum* self);

/* Clears all history. `profile` is NULL to begin with nothing learned. Otherwise its hum is
 * subtracted from the next frame on, so that a replay begins clean. If the input does not hold that
 * hum, the profile is given up within some cycles of the supply, and the search begins. */
void hum_restart(Hum* self, const HumProfile* profile);

/* Takes effect at the next tick, and so at once after a restart. Cheap if nothing changed. */
void hum_configure(Hum* self, const HumSettings* settings);

/* Reset: fades the subtraction out, and searches afresh. */
void hum_forget(Hum* self);

/* `in` may be NULL (silence), `out` may be NULL, and they may be the same. */
void hum_process(Hum* self, const float* in, float* out, uint32_t frames);

/* Cheap enough for every block. */
HumReport hum_report(const Hum* self);

/* The hum as it was at the restart, as far as that is known, so that it suits a replay. It stays
 * valid until the next call that is not const. */
const HumProfile* hum_profile(const Hum* self);

/* Changes whenever hum_profile() does. It may wrap. */
uint32_t hum_profile_serial(const Hum* self);
