#include "dsp/subband/judge.h"

#include "dsp/numbers.h"

#include <string.h>

void judge_start(Judge* judge, const Geometry* geometry, bool warm)
{
    *judge = (Judge){.found = warm, .wander = TUNE(q0, 1e-6)};
    judge->rules = (BandRules){
        .level_step = (float)(geometry->hop_s / TUNE(levels, 2)),
        .benefit_step = (float)(geometry->hop_s / TUNE(bens, 0.3)),
        .trust = warm,
        .warm = warm,
    };
}

void judge_conclude(Judge* judge, const Geometry* geometry, double forgetting)
{
    const double seconds = geometry->hop_s * geometry->cycle;
    double now[SUM_COUNT] = {0};
    for (int i = 0; i < SUM_COUNT; ++i) {
        for (int lane = 0; lane < LANES; ++lane) {
            now[i] += (double)judge->sums[i].at[lane];
        }
        const double keep = retention(seconds, TUNE(means, 0.1));
        const double slow = retention(seconds, TUNE(slows, 0.5));
        const bool square = i == SUM_TREND_SQUARE || i == SUM_FIT_SQUARE;
        judge->mean[i] = (square ? keep * keep : keep) * judge->mean[i] + now[i];
        judge->slow[i] = (square ? slow * slow : slow) * judge->slow[i] + now[i];
    }
    memset(judge->sums, 0, sizeof judge->sums);
    const double* mean = judge->mean;
    const double* slow = judge->slow;
    BandRules* rules = &judge->rules;
    rules->ceiling = (float)fmin(1e8, TUNE(ceil, 5) * now[SUM_CROSS] / (now[SUM_SQUARE] + 1e-36));
    rules->forgetting = (float)(pow(fmax(forgetting, 1e-3), -10 * geometry->hop_s) - 1);
    judge->cycles += judge->cycles < 1000;
    rules->correction_step = judge->cycles > 3 ? TUNE(cstep, 0.03) : 0;

    const double fit_z = slow[SUM_FIT] / sqrt(slow[SUM_FIT_SQUARE] + 1e-9);
    const double fit = slow[SUM_FIT] / (slow[SUM_FIT_POWER] + 1e-9);
    if (fit_z > TUNE(fz, 12) && fit > TUNE(fon, 0.4)) {
        judge->cycles *= judge->found;
        judge->found = true;
    } else if (fit < TUNE(foff, 0.2) && slow[SUM_FIT_POWER] > 30) {
        judge->found = false;
    }
    rules->trust = judge->found;
    rules->warm *= (float)judge->found;

    const double z = mean[SUM_TREND] / sqrt(mean[SUM_TREND_SQUARE] + 1e-9);
    const double beta = mean[SUM_TREND] / (mean[SUM_TREND_POWER] + 1e-9);
    const double alarm = clamp((z - TUNE(z0, 12)) / TUNE(z1, 8), 0, 1);
    const double misfit = beta * beta;
    const double open = alarm * misfit * TUNE(open, 30);
    judge->wander = TUNE(q0, 1e-6);
    rules->wander = (float)((judge->wander + open * TUNE(openw, 1)) * geometry->hop_s);
    rules->reopening = (float)(open * geometry->hop_s);
    TRACE(0, z);
    TRACE(1, beta);
    TRACE(2, 10 * log10(misfit + 1e-9));
    TRACE(3, fit_z);
    TRACE(4, fit);
    TRACE(5, log10(judge->wander + open));
    TRACE(6, now[SUM_GAIN] / (now[SUM_GAIN_POWER] + 1e-9));
}
