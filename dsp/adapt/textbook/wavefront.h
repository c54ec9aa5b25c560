/* How a lattice is laid out so that it runs on vectors.
 *
 * A stage needs the output of the stage before it for the same frame, so the stages of one frame
 * cannot run side by side. Instead the lattice is cut into as many runs as there are lanes, and
 * lane l works on the frame l steps behind lane 0. A block of n frames takes n + lanes - 1 steps,
 * with idle lanes masked, and every stage does the same arithmetic however the frames are cut. */
#pragma once

#include "dsp/adapt/textbook/frame.h"
#include "dsp/base/simd/isa.h"

#include <stddef.h>

enum {
    MAX_STAGES = 2048, /* a multiple of every vector's lanes */
};

/* What a stage keeps. Each lattice says what the values mean in its own terms. */
enum {
    DELAYED_BACKWARD, /* the backward error of the last sample */
    DELAYED_ANGLE,    /* that sample's conversion factor, or cosine */
    DELAYED_GAIN,     /* its gain, or sine */
    JOINT,            /* one for each primary */

    /* One set for each phase. */
    FORWARD_ENERGY = JOINT + MAX_CHANNELS,
    BACKWARD_ENERGY,
    FORWARD_COUPLING,
    BACKWARD_COUPLING,
    PHASE_FIELDS = BACKWARD_COUPLING + 1 - FORWARD_ENERGY,

    STAGE_FIELDS = FORWARD_ENERGY + MAX_CHANNELS * PHASE_FIELDS,
};

typedef struct {
    _Alignas(64) double values[MAX_STAGES * STAGE_FIELDS]; /* [depth][field][lanes] */
    uint32_t stages, phases, primaries;
    uint32_t lanes;
    uint32_t depth; /* stages in each lane; those past `stages` are computed and never used */
} Wavefront;

typedef struct {
    uint32_t lanes;

    /* Takes the frames through the lattice, and writes their estimates. */
    void (*run)(Wavefront* lattice, double lambda, Frame frames[], uint32_t count);
} WavefrontKernels;

ISA_DECLARE(WavefrontKernels, lattice_kernels)
ISA_DECLARE(WavefrontKernels, qrd_lattice_kernels)

/* `phase` is 0 for a field that the phases share. */
static inline double* wavefront_value(Wavefront* lattice, uint32_t stage, uint32_t field,
                                      uint32_t phase)
{
    const size_t row = stage % lattice->depth * STAGE_FIELDS + field + phase * PHASE_FIELDS;
    return &lattice->values[row * lattice->lanes + stage / lattice->depth];
}
