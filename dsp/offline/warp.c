#include "dsp/offline/warp.h"

#include "dsp/base/numbers.h"
#include "dsp/base/window.h"

#include <string.h>

enum {
    TAPS = 64,    /* true to 75 dB up to 92% of the Nyquist frequency */
    BLOCK = 4096, /* frames that are read at once */
    STRIDE = 64,  /* frames over which the speed counts as constant */
    SLACK = 512,  /* frames by which the offset may move within a block */
};
static const double BETA = 7.5;

SincTable sinc_table_make(Arena* arena, uint32_t taps, double beta)
{
    float* phases = ARENA_NEW(arena, float, (SINC_PHASES + 1) * taps);
    const double reach = taps / 2.0;
    for (uint32_t phase = 0; phases && phase <= SINC_PHASES; ++phase) {
        for (uint32_t k = 0; k < taps; ++k) {
            const double distance = k + 1 - reach - (double)phase / SINC_PHASES;
            phases[phase * taps + k] = (float)(sinc(distance) * kaiser(distance / reach, beta));
        }
    }
    return (SincTable){taps, phases};
}

Warp warp_make(Arena* arena, Tape tape)
{
    return (Warp){tape, sinc_table_make(arena, TAPS, BETA)};
}

static double offset_near(const Timing* timing, int64_t frame, double offset)
{
    return clamp(timing_offset(timing, (double)frame) - offset, -SLACK, SLACK);
}

static void warp_block(const Warp* warp, const Timing* timing, uint32_t channel, Range frames,
                       float* out)
{
    enum {
        MARGIN = SLACK + TAPS
    };
    float source[BLOCK + 2 * MARGIN];
    const double offset = floor(timing_offset(timing, (double)frames.first));
    const int64_t first = frames.first + (int64_t)offset;
    tape_read(&warp->tape, channel, first - MARGIN, (uint32_t)length_of(frames) + 2 * MARGIN,
              source);
    const WarpKernels* kernels = warp_kernels(warp->tape.work->isa);
    double from = offset_near(timing, frames.first, offset);
    for (uint32_t i = 0; i < parts_of(frames, STRIDE); ++i) {
        const Range part = part_of(frames, STRIDE, i);
        const uint32_t count = (uint32_t)length_of(part);
        const double to = offset_near(timing, part.end, offset);
        kernels->resample(&warp->table, source, MARGIN + i * STRIDE + from, 1 + (to - from) / count,
                          out + i * STRIDE, count);
        from = to;
    }
}

void warp_read(const Warp* warp, const Timing* timing, uint32_t channel, Range frames, Range gate,
               float* out)
{
    const Range open = overlap(frames, gate);
    memset(out, 0, (size_t)length_of(frames) * sizeof(float));
    for (uint32_t i = 0; i < parts_of(open, BLOCK); ++i) {
        const Range block = part_of(open, BLOCK, i);
        warp_block(warp, timing, channel, block, out + (block.first - frames.first));
    }
}

void warp_read_straight(const Warp* warp, double offset, double slope, uint32_t channel,
                        Range frames, Range gate, float* out)
{
    if (slope != 0 || offset != floor(offset)) {
        double offsets[] = {offset, offset + slope * BLOCK};
        warp_read(warp, &(Timing){0, BLOCK, 2, offsets}, channel, frames, gate, out);
        return;
    }
    const Range open = overlap(frames, gate);
    memset(out, 0, (size_t)length_of(frames) * sizeof(float));
    if (length_of(open) > 0) {
        tape_read(&warp->tape, channel, open.first + (int64_t)offset, (uint32_t)length_of(open),
                  out + (open.first - frames.first));
    }
}
