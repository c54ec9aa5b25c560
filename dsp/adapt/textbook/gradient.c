#include "dsp/adapt/textbook/gradient.h"

void gradient_start(Filter* filter, const double* x)
{
    (void)x;
    *(Gradient*)filter->state = (Gradient){0};
}

void gradient_descend(Filter* filter, Frame* frame, double gain)
{
    Gradient* gradient = filter->state;
    for (uint32_t p = 0; p < filter->primaries; ++p) {
        frame->estimate[p] =
            filter->algebra->add_and_dot(filter->weights[p], gradient->pending[p],
                                         frame->x + filter->references, frame->x, filter->size);
        gradient->pending[p] = gain * (frame->desired[p] - frame->estimate[p]);
    }
}

void gradient_complete(const Filter* filter, const double* x, double* const copy[])
{
    const Gradient* gradient = filter->state;
    for (uint32_t p = 0; p < filter->primaries; ++p) {
        filter->algebra->add_scaled(copy[p], gradient->pending[p], x, filter->size);
    }
}
