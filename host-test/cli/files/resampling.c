#include "host-test/cli/files/resampling.h"

#include "host-test/cli/block.h"

soxr_t steep_resampler(double from, double to, uint32_t channels, const char* name, Error* error)
{
    const soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ | SOXR_STEEP_FILTER, 0);
    soxr_error_t problem = NULL;
    soxr_t resampler = soxr_create(from, to, channels, &problem, NULL, &quality, NULL);
    if (problem) {
        error_set(error, "cannot resample '%s': %s", name, problem);
    }
    return resampler;
}

bool resampling_push(Resampling self, const float* samples, size_t frames, Error* error)
{
    float resampled[BLOCK * BLOCK_CHANNELS];
    size_t made = 0;
    do {
        size_t used = 0;
        const soxr_error_t problem =
            soxr_process(self.resampler, samples, frames, &used, resampled, BLOCK, &made);
        if (problem) {
            return FAIL(error, "cannot resample '%s': %s", self.name, problem);
        }
        if (made > 0 && !self.take(self.context, resampled, made, error)) {
            return false;
        }
        samples = samples ? samples + used * self.channels : NULL;
        frames -= used;
    } while (frames > 0 || made > 0);
    return true;
}
