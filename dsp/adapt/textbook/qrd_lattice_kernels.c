/* One stage of the QRD least-squares lattice. filters/qrd_lattice.c has the recursion. */
#include "dsp/adapt/textbook/wavefront_sweep.h"

typedef struct {
    Doubles cosine, sine;
} Angle;

/* The rotation that takes `input` into a root of an energy. */
static inline Angle absorb(Stage s, uint32_t field, Doubles input)
{
    const Doubles kept = s.forgetting * get(s.own, field);
    const Doubles root = roots(kept * kept + input * input);
    const Doubles scale = 1 / root;
    put(s, s.own, field, root);
    return (Angle){kept * scale, input * scale};
}

/* Rotates `input` against a cross term, and returns what is left of it. */
static inline Doubles rotate(Stage s, double* fields, uint32_t field, Angle angle, Doubles input)
{
    const Doubles kept = s.forgetting * get(fields, field);
    put(s, fields, field, angle.cosine * kept + angle.sine * input);
    return angle.cosine * input - angle.sine * kept;
}

static inline __attribute__((always_inline)) Signals stage_step(Stage s, Signals in)
{
    const Angle delayed = {get(s.shared, DELAYED_ANGLE), get(s.shared, DELAYED_GAIN)};
    const Angle forward = absorb(s, FORWARD_ENERGY, in.forward);
    const Angle backward = absorb(s, BACKWARD_ENERGY, in.backward);
    Signals out = in;
    out.forward = rotate(s, s.own, FORWARD_COUPLING, delayed, in.forward);
    out.backward = rotate(s, s.own, BACKWARD_COUPLING, forward, get(s.shared, DELAYED_BACKWARD));
    out.conversion = in.conversion * backward.cosine;
    put(s, s.shared, DELAYED_BACKWARD, in.backward);
    put(s, s.shared, DELAYED_ANGLE, backward.cosine);
    put(s, s.shared, DELAYED_GAIN, backward.sine);
    for (uint32_t p = 0; p < MAX_CHANNELS; ++p) {
        if (p < s.primaries) {
            out.error[p] = rotate(s, s.shared, JOINT + p, backward, in.error[p]);
        }
    }
    return out;
}

static void run(Wavefront* lattice, double lambda, Frame frames[], uint32_t count)
{
    sweep(lattice, stage_step, sqrt(lambda), true, frames, count);
}

const WavefrontKernels ISA_TABLE(qrd_lattice_kernels) = {DOUBLE_LANES, run};
