/* Fast QR, on a priori backward errors. Cost 20 N, 4 N roots and 2 N divisions per phase.
 *
 * It finds the angles theta of QRD-RLS without R, from a = R^-T x / sqrt(lambda):
 *
 *   1. the last theta rotate the new sample against mu, and leave the forward error of order N
 *   2. the last phi take that error down through the orders, and turn the last a into the new one
 *   3. phi are the angles that fold mu into the root of the forward energy
 *   4. theta are the angles that fold a into 1
 *   5. theta rotate d against z, and leave the error */
#include "dsp/adapt/textbook/filter.h"

#include <string.h>

enum {
    CAP = 256,
    SIZE = CAP * MAX_CHANNELS
};

typedef struct {
    double cosine[SIZE], sine[SIZE];
} Angles;

typedef struct {
    double cross[SIZE];      /* mu */
    double energy[SIZE + 1]; /* F of each order */
    Angles phi;
} Predictor;

typedef struct {
    Predictor forward[MAX_CHANNELS]; /* for each phase */
    double backward[SIZE + 1];       /* a */
    double variance[SIZE + 1];       /* 1 / gamma of each order */
    Angles theta;
    double joint[MAX_CHANNELS][SIZE]; /* z, for each primary */
} FastQr;

static void start(Filter* filter, const double* x)
{
    (void)x;
    FastQr* qr = memset(filter->state, 0, sizeof(FastQr));
    for (uint32_t phase = 0; phase < filter->references; ++phase) {
        const double energy = filter_prior(filter, 0, phase);
        qr->forward[phase].energy[0] = qr->forward[phase].energy[filter->size] = energy;
        for (uint32_t m = 0; m < filter->size; ++m) {
            qr->forward[phase].phi.cosine[m] = qr->theta.cosine[m] = 1;
        }
    }
    qr->variance[0] = qr->variance[filter->size] = 1;
}

/* Steps 1 and 5. Returns the angle-normalised error. */
static double rotate_through(const Filter* filter, double* cross, double input)
{
    const Angles* theta = &((const FastQr*)filter->state)->theta;
    const double root_lambda = sqrt(filter->lambda);
    for (uint32_t m = 0; m < filter->size; ++m) {
        const double kept = root_lambda * cross[m];
        cross[m] = theta->cosine[m] * kept + theta->sine[m] * input;
        input = theta->cosine[m] * input - theta->sine[m] * kept;
    }
    return input;
}

/* Step 2 */
static void renew_backward(double* backward, const Angles* phi, double forward, uint32_t size)
{
    for (uint32_t m = size; m-- > 0;) {
        backward[m + 1] = phi->cosine[m] * backward[m] - phi->sine[m] * forward;
        forward = phi->cosine[m] * forward + phi->sine[m] * backward[m];
    }
    backward[0] = forward;
}

static void predict(Filter* filter, Predictor* forward, double sample)
{
    FastQr* qr = filter->state;
    const uint32_t size = filter->size;
    const double error = rotate_through(filter, forward->cross, sample);
    const double kept = filter->lambda * forward->energy[size];
    renew_backward(qr->backward, &forward->phi, error * sqrt(qr->variance[size] / kept), size);

    double energy = forward->energy[size] = kept + error * error;
    double variance = 1;
    for (uint32_t up = 0, down = size - 1; up < size; ++up, --down) {
        forward->energy[down] = energy += forward->cross[down] * forward->cross[down];
        qr->variance[up + 1] = variance += qr->backward[up] * qr->backward[up];
    }
    filter->algebra->rotations(forward->energy + 1, forward->cross, forward->energy,
                               forward->phi.cosine, forward->phi.sine, size);
    filter->algebra->rotations(qr->variance, qr->backward, qr->variance + 1, qr->theta.cosine,
                               qr->theta.sine, size);
}

static bool step(Filter* filter, Frame* frame)
{
    FastQr* qr = filter->state;
    for (uint32_t phase = 0; phase < filter->references; ++phase) {
        predict(filter, &qr->forward[phase], *filter_phase(filter, frame, phase));
    }
    for (uint32_t p = 0; p < filter->primaries; ++p) {
        const double error = rotate_through(filter, qr->joint[p], frame->desired[p]);
        frame->estimate[p] = frame->desired[p] - error * sqrt(qr->variance[filter->size]);
    }
    return true;
}

static void describe(Filter* filter, Ladder* ladder)
{
    const FastQr* qr = filter->state;
    const size_t bytes = filter->size * sizeof(double);
    for (uint32_t phase = 0; phase < filter->references; ++phase) {
        ladder->first_root[phase] = sqrt(qr->forward[phase].energy[0]);
        memcpy(ladder->reflection[phase], qr->forward[phase].phi.sine, bytes);
    }
    memcpy(ladder->sine, qr->theta.sine, bytes);
    for (uint32_t p = 0; p < filter->primaries; ++p) {
        memcpy(ladder->joint[p], qr->joint[p], bytes);
    }
}

const FilterType fast_qr_filter = {.cap = {CAP, CAP * 3 / 4},
                                   .state_bytes = sizeof(FastQr),
                                   .forgets = true,
                                   .start = start,
                                   .step = step,
                                   .describe = describe};
