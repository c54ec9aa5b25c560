/* The schedule of wavefront.h, for a kernel source that supplies the arithmetic of one stage. */
#pragma once

#include "dsp/adapt/textbook/wavefront.h"
#include "dsp/base/simd/doubles.h"

/* What one stage hands to the next. */
typedef struct {
    Doubles forward, backward;
    Doubles conversion;
    Doubles error[MAX_CHANNELS];
} Signals;

/* One stage in each lane. */
typedef struct {
    double* shared;     /* its fields */
    double* own;        /* the same, offset to the fields of the phase */
    Mask busy;          /* lanes that have a frame */
    bool full;          /* all lanes have */
    uint32_t primaries; /* 0 in a phase that does not complete the frame */
    double forgetting;
} Stage;

typedef Signals (*StageFunction)(Stage stage, Signals in);

static inline Doubles get(const double* fields, uint32_t field)
{
    return load_doubles(fields + field * DOUBLE_LANES);
}

static inline void put(Stage stage, double* fields, uint32_t field, Doubles value)
{
    store_doubles(fields + field * DOUBLE_LANES,
                  stage.full ? value : choose(stage.busy, value, get(fields, field)));
}

static inline double lane_of(Doubles value, uint32_t lane)
{
    return (Lanes){value}.lane[lane];
}

/* Each lane takes over from the one before it, and lane 0 takes the new sample. */
static inline Signals hand_on(Signals last, double sample, const Frame* frame)
{
    return (Signals){
        shift_in(sample, last.forward),
        shift_in(sample, last.backward),
        shift_in(1, last.conversion),
        {shift_in(frame->desired[0], last.error[0]), shift_in(frame->desired[1], last.error[1])}};
}

/* Lane l holds frame step - l. */
static inline Mask busy_lanes(uint32_t step, uint32_t count)
{
    Lanes frame;
    for (int l = 0; l < DOUBLE_LANES; ++l) {
        frame.lane[l] = (double)step - l;
    }
    return (frame.all >= 0) & (frame.all < (double)count);
}

static inline __attribute__((always_inline)) Signals run_rows(Wavefront* lattice,
                                                              StageFunction function, Stage stage,
                                                              uint32_t phase, uint32_t from,
                                                              uint32_t to, Signals signals)
{
    for (size_t row = from; row < to; ++row) {
        stage.shared = lattice->values + row * STAGE_FIELDS * DOUBLE_LANES;
        stage.own = stage.shared + phase * PHASE_FIELDS * DOUBLE_LANES;
        signals = function(stage, signals);
    }
    return signals;
}

/* Most steps have no idle lane and one primary. Their loop is built apart, with neither test. */
static inline __attribute__((always_inline)) Signals run_stages(Wavefront* lattice,
                                                                StageFunction function, Stage stage,
                                                                uint32_t phase, uint32_t from,
                                                                uint32_t to, Signals signals)
{
    if (stage.full && stage.primaries == 1) {
        const Stage usual = {.full = true, .primaries = 1, .forgetting = stage.forgetting};
        return run_rows(lattice, function, usual, phase, from, to, signals);
    }
    return run_rows(lattice, function, stage, phase, from, to, signals);
}

/* `normalised` says that the last stage's error is to be divided by its conversion. */
static inline __attribute__((always_inline)) void sweep(Wavefront* lattice, StageFunction function,
                                                        double forgetting, bool normalised,
                                                        Frame frames[], uint32_t count)
{
    const uint32_t last_lane = (lattice->stages - 1) / lattice->depth;
    const uint32_t last_rows = lattice->stages - last_lane * lattice->depth;
    Signals ends[MAX_CHANNELS] = {0};
    for (uint32_t step = 0; step < count + last_lane; ++step) {
        const Frame* frame = &frames[step < count ? step : 0];
        Signals out = {0};
        for (uint32_t phase = 0; phase < lattice->phases; ++phase) {
            const uint32_t newer = lattice->phases - 1 - phase;
            const Stage stage = {.busy = busy_lanes(step, count),
                                 .full = step + 1 >= DOUBLE_LANES && step < count,
                                 .primaries = newer ? 0 : lattice->primaries,
                                 .forgetting = forgetting};
            const Signals in = hand_on(ends[phase], frame->x[newer], frame);
            out = run_stages(lattice, function, stage, phase, 0, last_rows, in);
            ends[phase] =
                run_stages(lattice, function, stage, phase, last_rows, lattice->depth, out);
        }
        for (uint32_t p = 0; step >= last_lane && p < lattice->primaries; ++p) {
            Frame* done = &frames[step - last_lane];
            const double scale = normalised ? lane_of(out.conversion, last_lane) : 1;
            done->estimate[p] = done->desired[p] - lane_of(out.error[p], last_lane) / scale;
        }
    }
}
