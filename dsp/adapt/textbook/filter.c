#include "dsp/adapt/textbook/filter.h"

const FilterType* filter_type(Algorithm algorithm)
{
    static const FilterType* const table[ALGORITHM_COUNT] = {
        [ALGORITHM_RLS] = &rls_filter,
        [ALGORITHM_QRD_RLS] = &qrd_rls_filter,
        [ALGORITHM_QRD_LATTICE] = &qrd_lattice_filter,
        [ALGORITHM_LATTICE] = &lattice_filter,
        [ALGORITHM_FAST_QR] = &fast_qr_filter,
        [ALGORITHM_FTF] = &ftf_filter,
        [ALGORITHM_FAST_ARRAY] = &fast_array_filter,
        [ALGORITHM_KALMAN] = &kalman_filter,
        [ALGORITHM_AFFINE_PROJECTION] = &affine_projection_filter,
        [ALGORITHM_NLMS] = &nlms_filter,
        [ALGORITHM_LMS] = &lms_filter,
        [ALGORITHM_SLIDING_WINDOW] = &sliding_window_filter,
    };
    return table[algorithm];
}

void filter_correct(Filter* filter, Frame* frame, double scale, const double* gain)
{
    for (uint32_t p = 0; p < filter->primaries; ++p) {
        frame->estimate[p] = filter->algebra->dot(filter->weights[p], frame->x, filter->size);
        const double error = frame->desired[p] - frame->estimate[p];
        filter->algebra->add_scaled(filter->weights[p], scale * error, gain, filter->size);
    }
}

void filter_back_substitute(Filter* filter, Row* factor)
{
    const uint32_t size = filter->size;
    for (uint32_t p = 0; p < filter->primaries; ++p) {
        double* w = filter->weights[p];
        for (uint32_t i = size; i-- > 0;) {
            const double* row = factor[i];
            const double known = filter->algebra->dot(row + i + 1, w + i + 1, size - 1 - i);
            w[i] = (row[size + p] - known) / row[i];
        }
    }
}

double filter_lambda(const FilterType* type, double lambda, uint32_t weights, double least)
{
    if (!type->forgets) {
        return 1;
    }
    const double most = type->longest_memory ? 1 - 1.0 / type->longest_memory : 1;
    return clamp(lambda, 1 - 1 / fmax(weights * least, 2), most);
}

/* First the line must empty, so that leaving frames out does not break its shift structure. */
double filter_patience(uint32_t order, double lambda)
{
    static const double TIME_CONSTANTS = 14; /* which leave a millionth */
    return order + LOOK_BACK + (lambda < 1 ? TIME_CONSTANTS / (1 - lambda) : 0);
}

double filter_prior(const Filter* filter, uint32_t place, uint32_t phase)
{
    const uint32_t age = (place + filter->references - 1 - phase) / filter->references;
    return filter->delta / pow(filter->lambda, age + 1);
}
