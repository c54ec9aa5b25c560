/* What C's complex numbers lack. */
#pragma once

#include <complex.h>
#include <math.h>

/* As CMPLX(), which not every pair of compiler and library has. */
static inline double complex complex_of(double re, double im)
{
    const union {
        double parts[2];
        double complex whole;
    } number = {{re, im}};
    return number.whole;
}

static inline double complex phasor(double angle)
{
    return complex_of(cos(angle), sin(angle));
}

static inline double power_of(double complex z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}
