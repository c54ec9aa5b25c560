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
           clamp_floats((GET(benefit) - TUNE(blo, -9)) / (TUNE(bhi, -8) - TUNE(blo, -9)), 0, 1);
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
    const Floats level = min_floats(cross / (square + 1e-36F), all_floats(rules->ceiling));
    SET(ratio, level);
    const Floats prior = GET(prior);
    const Floats grant = rules->reopening * (energy + TUNE(eps, 0.1) * level);
    const Floats bound = max_floats(prior, energy);
    const Floats scale =
        if_above(bound, GET(spread),
                 one + rules->forgetting * (power(y) / (power(y) + TUNE(act, 1) * r)), one);
    const Floats wander = if_above(bound * 2, GET(spread), all_floats(rules->wander), zero);
    const Floats repair = one + GET(repair);

    Complexes gain[MAX_SIZE];
    Complexes u[MAX_SIZE];
    Complexes c[MAX_SIZE];
    Complexes x[MAX_SIZE];
    Complexes* p = (Complexes*)bands->covariance + lane / FLOAT_LANES * (size * (size + 1) / 2);
    const Complexes* const p0 = p;
    Floats spread = zero;
    const Floats root_scale = root(scale);
    const Floats pull = GET(pull) * scale;
    for (uint32_t i = 0; i < size; ++i) {
        const Complexes ui = u[i] = times(load_complexes(bands->downdate + i, lane), root_scale);
        c[i] = load_complexes(bands->column + i, lane);
        const Complexes ci = times(c[i], pull);
        const Complexes xi = x[i] = load_complexes(bands->input + i, lane);
        Complexes a = {0};
        Complexes b = {0};
        for (uint32_t j = 0; j < i; ++j, ++p) {
            const Complexes v = {p->re * scale - ui.re * u[j].re - ui.im * u[j].im -
                                     ci.re * c[j].re - ci.im * c[j].im,
                                 p->im * scale - ui.im * u[j].re + ui.re * u[j].im -
                                     ci.im * c[j].re + ci.re * c[j].im};
            *p = v;
            a.re += v.re * x[j].re;
            b.re += v.im * x[j].im;
            a.im += v.im * x[j].re;
            b.im -= v.re * x[j].im;
            gain[j].re = gain[j].re + v.re * xi.re - v.im * xi.im;
            gain[j].im = gain[j].im - v.re * xi.im - v.im * xi.re;
        }
        const Floats allowed = load_floats(bands->allowed[i].at + lane) * scale * repair;
        const Floats added =
            max_floats(prior * bands->shape[i] * TUNE(jump, 0.25) - allowed, zero) +
            grant * bands->envelope[i] +
            wander * (power(load_complexes(bands->weights + i, lane)) +
                      TUNE(wenv, 0.1) * energy * bands->shape[i]);
        const Floats diagonal =
            max_floats(p->re * scale - power(ui) - correlation(ci, c[i]), zero) * repair + added;
        store_floats(bands->allowed[i].at + lane, allowed + added);
        store_floats(bands->variance[i].at + lane, diagonal);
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
    const Floats inverse = if_above(
        s, zero, 1 / (max_floats(r - TUNE(rs, 0) * s, TUNE(rfloor, 0.1) * r) * TUNE(rscale, 1) + s),
        zero);
    const Floats root_inverse = root(inverse);
    const Complexes step = times(e, inverse);

    /* pseudo-measurement */
    const uint32_t t = rules->turn;
    const Complexes ut = times(gain[t], root_inverse);
    const Floats ptt = max_floats(p0[t * (t + 1) / 2 + t].re - power(ut), zero) + 1e-30F;
    const Floats allowed = max_floats(load_floats(bands->allowed[t].at + lane), ptt);
    const Floats target =
        min_floats(max_floats(prior * bands->shape[t] + 1e-30F, allowed * TUNE(tighten, 0.01)),
                   allowed * TUNE(loosen, 2));
    const Floats delta = (ptt / target - ptt / allowed); /* times ptt */
    store_floats(bands->allowed[t].at + lane, target * TUNE(slack, 1.001));
    const Floats new_pull = if_above(ptt, all_floats(1e-25F), delta / (1 + delta), zero);
    SET(pull, new_pull);
    const Floats unit = 1 / root(ptt);
    const Complexes wt = times(add_product(load_complexes(bands->weights + t, lane), gain[t], step),
                               -new_pull * unit);

    const Floats mean_excitation = max_floats(excitation, GET(excitation) * TUNE(exk, 0.95));
    SET(excitation, mean_excitation);
    const Complexes miss =
        difference(times(held, share(bands, rules, lane)), load_complexes(estimate, lane));
    const Floats missed = GET(missed) + 0.2F * (power(miss) - GET(missed));
    const Floats moving = GET(moving) + 0.2F * (power(trend) - GET(moving));
    SET(missed, missed);
    SET(moving, moving);
    const Floats sure = missed / (missed + TUNE(cmov, 3) * moving + TINY);
    const Complexes mend =
        times(miss, sure * rules->correction_step /
                        (mean_excitation +
                         TUNE(creg, 0.01) * (power(miss) + noise) / (bound + 1e-20F) + TINY));
    for (uint32_t i = 0; i < size; ++i) {
        const Complexes ui = times(gain[i], root_inverse);
        Complexes col = i >= t ? p0[i * (i + 1) / 2 + t] : p0[t * (t + 1) / 2 + i];
        col.im = i >= t ? col.im : -col.im;
        col = times(add_conjugate_product(col, ui, times(ut, -one)),
                    if_above(ptt, all_floats(1e-25F), unit, zero));
        store_complexes(bands->column + i, lane, col);
        store_complexes(
            bands->weights + i, lane,
            add_product(add_product(load_complexes(bands->weights + i, lane), gain[i], step), col,
                        wt));
        store_complexes(bands->downdate + i, lane, ui);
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
    const Floats echo = power(held) + TUNE(eps, 0.1) * level * excitation * TUNE(eps2, 0.3);
    const Floats precision = 1 / (echo + TUNE(ew, 1) * (noise + power(stale)) + TINY);
    const Floats agreement = correlation(stale, trend) *
                             root(echo / (power(trend) + 1e-12F * echo + 1e-30F)) * precision;
    ADD(SUM_TREND, agreement);
    ADD(SUM_TREND_SQUARE, agreement * agreement);
    ADD(SUM_TREND_POWER, echo * precision);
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

static void estimate_prior(const Bands* bands, const BandRules* rules)
{
    RealLanes energy[MAX_SIZE] = {0};
    RealLanes count[MAX_SIZE] = {0};
    for (uint32_t lane = 0; lane < LANES; lane += FLOAT_LANES) {
        Floats sum = TUNE(n0, 1) * TUNE(prior, 0.5) * GET(ratio);
        Floats n = all_floats(TUNE(n0, 1));
        for (uint32_t i = 0; i < bands->size; ++i) {
            const Floats w = power(load_complexes(bands->weights + i, lane));
            const Floats allowed = load_floats(bands->allowed[i].at + lane);
            const Floats known =
                max_floats(allowed - load_floats(bands->variance[i].at + lane), all_floats(0)) /
                (allowed + 1e-30F);
            sum += w * (TUNE(ard, 1) / bands->shape[i]);
            n += known;
            store_floats(energy[i].at + lane, w);
            store_floats(count[i].at + lane, known);
        }
        const Floats prior = min_floats(sum / n, all_floats(rules->ceiling * TUNE(pceil, 2)));
        SET(prior, prior);
        const Floats inverse = 1 / (prior + 1e-25F);
        for (uint32_t i = 0; i < bands->size; ++i) {
            store_floats(energy[i].at + lane, load_floats(energy[i].at + lane) * inverse);
        }
    }
    float total = 0;
    for (uint32_t i = 0; i < bands->size; ++i) {
        Floats e = {0};
        Floats n = {0};
        for (uint32_t lane = 0; lane < LANES; lane += FLOAT_LANES) {
            e += load_floats(energy[i].at + lane);
            n += load_floats(count[i].at + lane);
        }
        const float shape = (TUNE(ard, 1) * sum_floats(e) + TUNE(m0, 1) * bands->envelope[i]) /
                            (sum_floats(n) + TUNE(m0, 1));
        total += bands->shape[i] += TUNE(sstep, 0.3) * (shape - bands->shape[i]);
    }
    for (uint32_t i = 0; i < bands->size; ++i) {
        bands->shape[i] /= total;
    }
}

static void conclude(const Bands* bands, const BandRules* rules, ComplexLanes* taps)
{
    estimate_prior(bands, rules);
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

static void adopt(const Bands* bands, uint32_t known, float doubt)
{
    const uint32_t size = bands->size;
    for (uint32_t lane = 0; lane < LANES; lane += FLOAT_LANES) {
        Floats energy = {0};
        for (uint32_t i = 0; i < size; ++i) {
            energy += power(load_complexes(bands->weights + i, lane));
        }
        SET(prior, energy);
        Complexes* p = (Complexes*)bands->covariance + lane / FLOAT_LANES * (size * (size + 1) / 2);
        for (uint32_t i = 0; i < size; ++i) {
            const Floats allowed =
                energy * bands->envelope[i] + power(load_complexes(bands->weights + i, lane));
            store_floats(bands->allowed[i].at + lane, allowed);
            p[i * (i + 1) / 2 + i].re = allowed * (i < known ? doubt : 1);
        }
    }
}

const BandKernels ISA_TABLE(band_kernels) = {learn, conclude, adopt};
