/* Both mend the same weakness of least squares, which is at the mercy of its regressors. One wild
 * sample outweighs all others. And a tone that is cut off splashes into bands in which the tone
 * itself has taught the filter nothing. */
#include "dsp/offline/tape.h"

#include "dsp/base/numbers.h"
#include "dsp/base/simd/signal_kernels.h"
#include "dsp/offline/frames.h"

enum {
    BLOCK = 512, /* frames that have one peak */
    TASK_BLOCKS = 256,
    OCTAVES = 18,     /* of peaks above full scale, the last of which takes all the rest */
    WILD_BLOCKS = 4,  /* that may hold wild samples, and */
    WILD_SHARE = 500, /* one more in so many */
};
static const float HEADROOM = 2; /* over the octave of the loudest block that is not wild */

static const double MATCHED_S = 0.2; /* that must repeat, within as long again */
static const double STEADY = 0.99;   /* correlation, which no played note keeps up for so long */

typedef struct {
    const Tape* tape;
    atomic_uint blocks[OCTAVES]; /* by their peak: under 1, under 2, under 4... */
} PeakCounts;

static void count_peaks(void* context, uint32_t index, uint32_t thread)
{
    (void)thread;
    PeakCounts* census = context;
    const Recording* recording = census->tape->recording;
    const Range frames =
        part_of((Range){0, (int64_t)recording->frames}, TASK_BLOCKS * BLOCK, index);
    for (int64_t first = frames.first; first < frames.end; first += BLOCK) {
        float samples[BLOCK * MAX_TRACKS];
        work_read(census->tape->work, recording, first, BLOCK, samples);
        float peak = 0.5F;
        for (uint32_t i = 0; i < BLOCK * recording->channels; ++i) {
            peak = fabsf(samples[i]) > peak ? fabsf(samples[i]) : peak;
        }
        ++census->blocks[min_i64(ilogbf(peak) + 1, OCTAVES - 1)];
    }
}

static float find_ceiling(const Tape* self)
{
    const Range all = {0, (int64_t)self->recording->frames};
    PeakCounts census = {self, {0}};
    work_share(self->work, count_peaks, &census, parts_of(all, TASK_BLOCKS * BLOCK));
    int octave = OCTAVES - 1;
    int64_t wild = WILD_BLOCKS + parts_of(all, BLOCK) / WILD_SHARE;
    for (; octave > 0 && wild >= census.blocks[octave]; --octave) {
        wild -= census.blocks[octave];
    }
    return ldexpf(HEADROOM, octave);
}

/* The lag, from half of `length` to the whole, at which the first `length` samples come again. */
static int64_t period_of(const SignalKernels* kernels, const float* x, uint32_t length)
{
    const double energy = (double)kernels->dot(x, x, length);
    double highest = STEADY;
    int64_t period = 0;
    for (uint32_t lag = length / 2; lag < length; ++lag) {
        const double match = 2 * (double)kernels->dot(x, x + lag, length);
        if (match > highest * energy) {
            const double share = match / (energy + (double)kernels->dot(x + lag, x + lag, length));
            period = share > highest ? lag : period;
            highest = fmax(share, highest);
        }
    }
    return period;
}

static int64_t find_period(const Tape* self, double rate, bool at_end)
{
    const uint32_t length = (uint32_t)(MATCHED_S * rate) / LANES * LANES;
    const uint32_t count = 2 * length;
    float mix[MAX_TRACKS];
    for (uint32_t c = 0; c < MAX_TRACKS; ++c) {
        mix[c] = 1 + (float)c; /* unequal, so that an inverted pair is heard */
    }
    Arena arena = {0};
    float* read = ARENA_NEW(&arena, float, count);
    float* inward = ARENA_NEW(&arena, float, count);
    int64_t period = 0;
    if (self->recording->frames >= count && work_has_memory(self->work, &arena)) {
        work_read_mix(self->work, self->recording, mix,
                      at_end ? (int64_t)self->recording->frames - count : 0, count, read);
        for (uint32_t n = 0; n < count; ++n) {
            inward[n] = read[at_end ? count - 1 - n : n];
        }
        period = period_of(signal_kernels(self->work->isa), inward, length);
    }
    arena_free(&arena);
    return period;
}

Tape tape_make(Work* work, const Recording* recording, double rate)
{
    Tape self = {.work = work, .recording = recording};
    self.ceiling = find_ceiling(&self);
    self.periods[0] = find_period(&self, rate, false);
    self.periods[1] = find_period(&self, rate, true);
    return self;
}

/* The frames of the recording that stand for those from `place` on, as far as they run straight. */
static Range source_of(const Tape* self, int64_t place)
{
    const int64_t end = (int64_t)self->recording->frames;
    const int64_t before = self->periods[0];
    const int64_t after = self->periods[1];
    if (place < 0) {
        return before ? (Range){place - divide_down(place, before) * before, before}
                      : (Range){place, 0};
    }
    if (place >= end) {
        return after ? (Range){end - after + (place - end) % after, end} : (Range){end, INT64_MAX};
    }
    return (Range){place, end};
}

void tape_read(const Tape* tape, uint32_t channel, int64_t first, uint32_t count, float* samples)
{
    for (uint32_t done = 0; done < count;) {
        const Range source = source_of(tape, first + done);
        const uint32_t length = (uint32_t)min_i64(length_of(source), count - done);
        work_read_channel(tape->work, tape->recording, channel, source.first, length,
                          samples + done);
        done += length;
    }
    for (uint32_t n = 0; n < count; ++n) {
        samples[n] = fabsf(samples[n]) > tape->ceiling ? 0 : samples[n];
    }
}
