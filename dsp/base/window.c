#include "dsp/base/window.h"

#include <math.h>

static double bessel_i0(double x)
{
    double sum = 1;
    double term = 1;
    for (int k = 1; term > 1e-12 * sum; ++k) {
        term *= x * x / (4.0 * k * k);
        sum += term;
    }
    return sum;
}

double kaiser(double position, double beta)
{
    return bessel_i0(beta * sqrt(fmax(0, 1 - position * position))) / bessel_i0(beta);
}

double sinc(double x)
{
    return x == 0 ? 1 : sin(M_PI * x) / (M_PI * x);
}
