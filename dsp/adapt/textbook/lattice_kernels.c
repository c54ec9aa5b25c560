/* One stage of the least-squares lattice. filters/lattice.c has the recursion. */
#include "dsp/adapt/textbook/wavefront_sweep.h"

static inline __attribute__((always_inline)) Signals stage_step(Stage s, Signals in)
{
    const Doubles delayed = get(s.shared, DELAYED_BACKWARD);
    const Doubles forward_reflection = get(s.own, FORWARD_COUPLING);
    const Doubles backward_reflection = get(s.own, BACKWARD_COUPLING);
    Signals out = in;
    out.forward = in.forward - forward_reflection * delayed;
    out.backward = delayed - backward_reflection * in.forward;

    const Doubles forward_after = get(s.shared, DELAYED_ANGLE) * in.forward;
    const Doubles forward_energy =
        s.forgetting * get(s.own, FORWARD_ENERGY) + forward_after * in.forward;
    put(s, s.own, FORWARD_ENERGY, forward_energy);
    put(s, s.own, FORWARD_COUPLING, forward_reflection + get(s.shared, DELAYED_GAIN) * out.forward);
    put(s, s.own, BACKWARD_COUPLING,
        backward_reflection + forward_after / forward_energy * out.backward);

    const Doubles kept = s.forgetting * get(s.own, BACKWARD_ENERGY);
    const Doubles backward_energy = kept + in.conversion * (in.backward * in.backward);
    const Doubles scale = in.conversion / backward_energy;
    const Doubles gain = scale * in.backward;
    out.conversion = scale * kept;
    put(s, s.own, BACKWARD_ENERGY, backward_energy);
    put(s, s.shared, DELAYED_BACKWARD, in.backward);
    put(s, s.shared, DELAYED_ANGLE, in.conversion);
    put(s, s.shared, DELAYED_GAIN, gain);

    for (uint32_t p = 0; p < MAX_CHANNELS; ++p) {
        if (p < s.primaries) {
            const Doubles regression = get(s.shared, JOINT + p);
            out.error[p] = in.error[p] - regression * in.backward;
            put(s, s.shared, JOINT + p, regression + gain * out.error[p]);
        }
    }
    return out;
}

static void run(Wavefront* lattice, double lambda, Frame frames[], uint32_t count)
{
    sweep(lattice, stage_step, lambda, false, frames, count);
}

const WavefrontKernels ISA_TABLE(lattice_kernels) = {DOUBLE_LANES, run};
