#include "dsp/simd/band_kernels.h"

#include "dsp/numbers.h"
#include "dsp/simd/complex.h"
#include "dsp/subband/geometry.h"

enum {
    MAX_SIZE = MAX_BAND_TAPS * MAX_CHANNELS
};

static const float TINY = 1e-18F;

#define GET(field) load_floats(bands->state->field.at + lane)
#define SET(field, value) store_floats(bands->state->field.at + lane, value)
#define ADD(which, value)                                                                          \
    store_floats(sums[which].at + lane, load_floats(sums[which].at + lane) + (value))

static Floats root(Floats a)
{
    float v[FLOAT_LANES];
    store_floats(v, a);
    for (int i = 0; i < FLOAT_LANES; ++i) {
        v[i] = sqrtf(v[i]);
    }
    return load_floats(v);
}

static Floats share(const Bands* bands, const BandRules* rules, uint32_t lane)
{
    return rules->trust *
           clamp_floats((GET(benefit) - TUNE(blo, 0.3)) / (TUNE(bhi, 0.7) - TUNE(blo, 0.3)), 0, 1);
}

static void learn_lanes(const Bands* bands, const BandRules* rules, const ComplexLanes* primary,
                        const ComplexLanes* estimate, RealLanes sums[SUM_COUNT], uint32_t lane)
{
    const uint32_t size = bands->size;
    const Floats zero = {0};
    const Floats one = all_floats(1);
    const Complexes d = load_complexes(primary, lane);
    Complexes y = {0};
    Complexes held = {0};
    Complexes trend = {0};
    Floats excitation = zero;
    Floats energy = zero;
    for (uint32_t i = 0; i < size; ++i) {
        const Complexes x = load_complexes(bands->input + i, lane);
        const Complexes w = load_complexes(bands->weights + i, lane);
        y = add_product(y, w, x);
        held = add_product(held, load_complexes(bands->held + i, lane), x);
        trend = add_product(trend, load_complexes(bands->trend + i, lane), x);
        excitation += bands->envelope[i] * power(x);
        energy += power(w);
    }
    const Complexes e = difference(d, y);
    const Floats noise = GET(noise) + TUNE(rnew, 0.6) * (power(e) - GET(noise));
    SET(noise, noise);
    const Floats r = noise + TUNE(rshare, 1e-5) * power(y) + TINY;

    /* prior */
    const Floats cross = GET(cross) + rules->level_step * (power(d) * excitation - GET(cross));
    const Floats square = GET(square) + rules->level_step * (excitation * excitation - GET(square));
    SET(cross, cross);
    SET(square, square);
    ADD(SUM_CROSS, cross);
    ADD(SUM_SQUARE, square);
    const Floats level =
        TUNE(prior, 1) * min_floats(cross / (square + 1e-36F), all_floats(rules->ceiling));
    const Floats before = GET(prior);
    const Floats doubt = (1 - share(bands, rules, lane)) * (1 - rules->warm);
    const Floats prior = before + doubt * (level - before);
    SET(prior, prior);
    const Floats shrink = if_above(before, prior, prior / (before + 1e-36F), one);
    const Floats grant = max_floats(prior - before, zero) + rules->reopening * level;
    const Floats bound = max_floats(level, energy);
    const Floats scale = shrink * if_above(bound, GET(spread), one + rules->forgetting, one);
    const Floats wander = if_above(bound * 2, GET(spread), all_floats(rules->wander), zero);
    const Floats repair = one + GET(repair);

    Complexes gain[MAX_SIZE];
    Complexes u[MAX_SIZE];
    Complexes x[MAX_SIZE];
    Complexes* p = (Complexes*)bands->covariance + lane / FLOAT_LANES * (size * (size + 1) / 2);
    Floats spread = zero;
    const Floats root_scale = root(scale);
    for (uint32_t i = 0; i < size; ++i) {
        const Complexes ui = u[i] = times(load_complexes(bands->downdate + i, lane), root_scale);
        const Complexes xi = x[i] = load_complexes(bands->input + i, lane);
        Complexes a = {0};
        Complexes b = {0};
        for (uint32_t j = 0; j < i; ++j, ++p) {
            const Complexes v = {p->re * scale - ui.re * u[j].re - ui.im * u[j].im,
                                 p->im * scale - ui.im * u[j].re + ui.re * u[j].im};
            *p = v;
            a.re += v.re * x[j].re;
            b.re += v.im * x[j].im;
            a.im += v.im * x[j].re;
            b.im -= v.re * x[j].im;
            gain[j].re = gain[j].re + v.re * xi.re - v.im * xi.im;
            gain[j].im = gain[j].im - v.re * xi.im - v.im * xi.re;
        }
        const Floats diagonal = max_floats(p->re * scale - power(ui), zero) * repair +
                                grant * bands->envelope[i] +
                                wander * (power(load_complexes(bands->weights + i, lane)) +
                                          TUNE(wenv, 0.1) * energy * bands->envelope[i]);
        (p++)->re = diagonal;
        spread += diagonal;
        gain[i] = (Complexes){a.re + b.re + diagonal * xi.re, a.im + b.im - diagonal * xi.im};
    }
    SET(spread, spread);
    Floats s = zero;
    for (uint32_t i = 0; i < size; ++i) {
        s += x[i].re * gain[i].re - x[i].im * gain[i].im;
    }
    SET(repair, if_above(zero, s, 4 * GET(repair) + 1e-6F, zero));
    const Floats inverse = if_above(s, zero, 1 / (r * TUNE(rscale, 1) + s), zero);
    const Floats root_inverse = root(inverse * TUNE(down, 1));
    const Complexes step = times(e, inverse);

    const Floats mean_excitation = max_floats(excitation, GET(excitation) * TUNE(exk, 0.95));
    SET(excitation, mean_excitation);
    const Complexes miss =
        difference(times(held, share(bands, rules, lane)), load_complexes(estimate, lane));
    const Complexes mend =
        times(miss, rules->correction_step /
                        (mean_excitation +
                         TUNE(creg, 0.01) * (power(miss) + noise) / (bound + 1e-20F) + TINY));
    for (uint32_t i = 0; i < size; ++i) {
        store_complexes(
            bands->weights + i, lane,
            add_product(times(load_complexes(bands->weights + i, lane), shrink * (1 + rules->gain)),
                        gain[i], step));
        store_complexes(bands->downdate + i, lane, times(gain[i], root_inverse));
        store_complexes(bands->correction + i, lane,
                        add_conjugate_product(load_complexes(bands->correction + i, lane),
                                              times(mend, all_floats(bands->envelope[i])), x[i]));
    }

    const Complexes stale = difference(d, held);
    const Floats loudness =
        GET(loudness) + TUNE(lnew, 0.5) * (power(d) + power(held) - GET(loudness));
    SET(loudness, loudness);
    const Floats weight = 1 / (loudness + TINY);
    const Floats fit = correlation(d, held) * weight;
    const Floats fit_power = power(held) * weight;
    SET(benefit, GET(benefit) + rules->benefit_step * (fit - GET(benefit) * fit_power));
    ADD(SUM_FIT, fit);
    ADD(SUM_FIT_SQUARE, fit * fit);
    ADD(SUM_FIT_POWER, fit_power);
    const Floats precision = 1 / (r + power(stale) + power(trend));
    const Floats agreement = correlation(stale, trend) * precision;
    ADD(SUM_TREND, agreement);
    ADD(SUM_TREND_SQUARE, agreement * agreement);
    ADD(SUM_TREND_POWER, power(trend) * precision);
    const Floats wt = power(trend) * precision;
    ADD(SUM_ERROR, wt * power(stale) * weight);
    ADD(SUM_ECHO, wt * (power(d) + power(held)) * weight);
    ADD(SUM_DOUBT, s * precision);
    const Floats gp = 1 / (r + power(e) + TUNE(gsh, 0.01) * power(y));
    ADD(SUM_GAIN, correlation(e, y) * gp);
    ADD(SUM_GAIN_POWER, power(y) * gp);
}

static void learn(const Bands* bands, const BandRules* rules, const ComplexLanes* primary,
                  const ComplexLanes* estimate, RealLanes sums[SUM_COUNT])
{
    for (uint32_t lane = 0; lane < LANES; lane += FLOAT_LANES) {
        learn_lanes(bands, rules, primary, estimate, sums, lane);
    }
}

static void conclude(const Bands* bands, const BandRules* rules, ComplexLanes* taps)
{
    for (uint32_t lane = 0; lane < LANES; lane += FLOAT_LANES) {
        const Floats factor = share(bands, rules, lane);
        for (uint32_t i = 0; i < bands->size; ++i) {
            const Complexes w = load_complexes(bands->weights + i, lane);
            const Complexes latest = load_complexes(bands->latest + i, lane);
            const Complexes moved = difference(latest, load_complexes(bands->held + i, lane));
            const Complexes trend =
                times(load_complexes(bands->trend + i, lane), all_floats(TUNE(tkeep, 0.8)));
            const Complexes c = times(load_complexes(bands->correction + i, lane),
                                      all_floats(TUNE(ckeep, 0.995) * rules->trust));
            store_complexes(bands->trend + i, lane,
                            (Complexes){trend.re + moved.re, trend.im + moved.im});
            store_complexes(bands->held + i, lane, latest);
            store_complexes(bands->latest + i, lane, w);
            store_complexes(bands->correction + i, lane, c);
            store_complexes(taps + i, lane,
                            (Complexes){w.re * factor + c.re, w.im * factor + c.im});
        }
    }
}

const BandKernels ISA_TABLE(band_kernels) = {learn, conclude};
