#include "dsp/base/prediction.h"

#include <math.h>
#include <string.h>

void levinson_durbin(const double r[], uint32_t taps, double a[])
{
    double energy = r[0];
    memset(a, 0, taps * sizeof(double));
    a[0] = 1;
    for (uint32_t m = 1; m < taps; ++m) {
        double before[MAX_PREDICTION_TAPS];
        memcpy(before, a, taps * sizeof(double));
        double correlation = 0;
        for (uint32_t k = 0; k < m; ++k) {
            correlation += a[k] * r[m - k];
        }
        const double reflection = -correlation / energy;
        if (!(fabs(reflection) < 1)) {
            return;
        }
        for (uint32_t k = 1; k <= m; ++k) {
            a[k] += reflection * before[m - k];
        }
        energy *= 1 - reflection * reflection;
    }
}
