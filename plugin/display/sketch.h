/* Each job's own picture, as numbers. view.h says what they are. */
#pragma once

#include "dsp/base/fft.h"
#include "dsp/fir/path.h"
#include "plugin/display/view.h"

Sketch sketch_path(const Layout* layout, const Path* path, bool was_outlasted);
Sketch sketch_leaks(const Layout* layout, const Path* path);

/* `samples` and `bins` are room for a transform of FFT_MAX_SIZE. `mean` gets the path's mean power
 * gain in each of the view's bands. */
Sketch sketch_loop(const Path* path, double gain_db, float* samples, Complex* bins,
                   float mean[VIEW_BANDS]);

/* From the power spectrum of what is removed. */
Sketch sketch_hum(const float* removed, uint32_t bins, double bin_hz, double supply_hz);
