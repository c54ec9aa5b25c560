/* Carries a learned path over to another sample rate. */
#pragma once

#include "dsp/base/arena.h"
#include "dsp/fir/path.h"

/* Brings `path` to the rate of `layout`, with the same response in the band that both rates share.
 * New taps are taken from `arena`, and those past layout_max_order() are dropped. Returns false,
 * and leaves `path` as it was, if memory runs out. Not real-time safe. */
bool path_resample(Path* path, const Layout* layout, Arena* arena);
