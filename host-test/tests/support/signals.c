#include "host-test/tests/support/signals.h"

#include "dsp/base/arena.h"

#include <fftw3.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static Arena arena;

void signals_free(void)
{
    arena_free(&arena);
}

static Signal blank(double rate, size_t frames)
{
    float* samples = ARENA_NEW(&arena, float, frames);
    if (!samples) {
        abort();
    }
    return (Signal){samples, frames, rate};
}

/* SplitMix64. */
double random_uniform(uint64_t* state)
{
    uint64_t z = *state += 0x9E3779B97F4A7C15U;
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9U;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EBU;
    return (double)((z ^ (z >> 31)) >> 11) * 0x1p-53;
}

double random_normal(uint64_t* state)
{
    const double radius = sqrt(-2 * log(1 - random_uniform(state)));
    return radius * cos(2 * M_PI * random_uniform(state));
}

static double random_between(uint64_t* state, double low, double high)
{
    return low + (high - low) * random_uniform(state);
}

static double energy(Signal x)
{
    double sum = 0;
    for (size_t n = 0; n < x.frames; ++n) {
        sum += (double)x.samples[n] * x.samples[n];
    }
    return sum;
}

Signal silence(double rate, double seconds)
{
    return blank(rate, (size_t)lround(rate * seconds));
}

Signal white_noise(double rate, double seconds, uint64_t seed)
{
    Signal x = silence(rate, seconds);
    for (size_t n = 0; n < x.frames; ++n) {
        x.samples[n] = (float)(LEVEL * random_normal(&seed));
    }
    return x;
}

Signal sine(double rate, double seconds, double hertz)
{
    Signal x = silence(rate, seconds);
    for (size_t n = 0; n < x.frames; ++n) {
        x.samples[n] = (float)(LEVEL * M_SQRT2 * sin(2 * M_PI * hertz * (double)n / rate));
    }
    return x;
}

/* A two-pole resonance with unit gain at its peak. */
static void add_formant(const float* in, float* out, size_t frames, double omega, double width)
{
    const double radius = exp(-width / 2);
    const double feedback = 2 * radius * cos(omega);
    const double gain = (1 - radius * radius) / 2;
    double y1 = 0;
    double y2 = 0;
    for (size_t n = 2; n < frames; ++n) {
        const double y = gain * (in[n] - in[n - 2]) + feedback * y1 - radius * radius * y2;
        y2 = y1;
        y1 = y;
        out[n] += (float)y;
    }
}

/* A band-limited pulse train with some breath in it, or breath alone. */
static void excite(float* out, size_t frames, double rate, uint64_t* seed)
{
    const double voicing = random_uniform(seed) < 0.8 ? 1 : 0;
    const double pitch = random_between(seed, 95, 240) / rate;
    const double glide = random_between(seed, -0.3, 0.3);
    const double harmonics = 2 * floor(0.3 / pitch) + 1;
    const double loudness = random_between(seed, 0.3, 1) * sqrt(pitch);
    double phase = 0.25;
    for (size_t n = 0; n < frames; ++n) {
        const double progress = (double)n / (double)frames;
        phase += pitch * (1 + glide * progress);
        const double pulses = sin(M_PI * harmonics * phase) / sin(M_PI * phase) - 1;
        const double breath = (0.4 - 0.3 * voicing) * sqrt(harmonics) * random_normal(seed);
        out[n] = (float)(loudness * sin(M_PI * progress) * (voicing * pulses + breath));
    }
}

Signal voice(double rate, double seconds, uint64_t seed)
{
    static const double formants[][3] = {/* lowest, highest and width, in Hz */
                                         {250, 800, 120},
                                         {900, 2200, 90},
                                         {2400, 3400, 80}};
    Signal x = silence(rate, seconds);
    Signal source = silence(rate, seconds);
    const double radians = 2 * M_PI / rate;
    for (size_t start = 0; start < x.frames;) {
        size_t frames = (size_t)(rate * random_between(&seed, 0.08, 0.3));
        frames = frames < x.frames - start ? frames : x.frames - start;
        excite(source.samples, frames, rate, &seed);
        for (size_t f = 0; f < 3; ++f) {
            const double hertz = random_between(&seed, formants[f][0], formants[f][1]);
            add_formant(source.samples, x.samples + start, frames, hertz * radians,
                        formants[f][2] * radians);
        }
        start += frames + (size_t)(rate * 0.2 * pow(random_uniform(&seed), 3));
    }
    return levelled(x);
}

Signal room(double rate, double seconds, uint64_t seed)
{
    Signal h = silence(rate, seconds + 0.002);
    const size_t arrival = (size_t)(0.002 * rate);
    const double smoothing = exp(-2 * M_PI * 4000 / rate);
    double bass = 0;
    for (size_t n = arrival; n < h.frames; ++n) {
        const double decay = pow(1e-3, (double)(n - arrival) / (seconds * rate));
        const double reflection = random_normal(&seed);
        bass += (1 - smoothing) * (reflection - bass);
        h.samples[n] = (float)(decay * bass + decay * decay * (reflection - bass));
    }
    h.samples[arrival] = (float)sqrt(energy(h));
    return scaled(h, -10 * log10(energy(h)));
}

static fftwf_complex* spectrum(Signal x, size_t size)
{
    fftwf_complex* bins = fftwf_alloc_complex(size / 2 + 1);
    fftwf_plan plan = fftwf_plan_dft_r2c_1d((int)size, (float*)bins, bins, FFTW_ESTIMATE);
    memset(bins, 0, (size / 2 + 1) * sizeof *bins);
    memcpy(bins, x.samples, x.frames * sizeof(float));
    fftwf_execute(plan);
    fftwf_destroy_plan(plan);
    return bins;
}

Signal convolved(Signal x, Signal response)
{
    size_t size = 2;
    while (size < x.frames + response.frames) {
        size *= 2;
    }
    fftwf_complex* a = spectrum(x, size);
    fftwf_complex* b = spectrum(response, size);
    fftwf_plan plan = fftwf_plan_dft_c2r_1d((int)size, a, (float*)a, FFTW_ESTIMATE);
    for (size_t k = 0; k <= size / 2; ++k) {
        const float re = a[k][0] * b[k][0] - a[k][1] * b[k][1];
        a[k][1] = (a[k][0] * b[k][1] + a[k][1] * b[k][0]) / (float)size;
        a[k][0] = re / (float)size;
    }
    fftwf_execute(plan);
    Signal y = blank(x.rate, x.frames);
    memcpy(y.samples, a, x.frames * sizeof(float));
    fftwf_destroy_plan(plan);
    fftwf_free(a);
    fftwf_free(b);
    return y;
}

Signal scaled(Signal x, double decibels)
{
    Signal y = blank(x.rate, x.frames);
    const double gain = pow(10, decibels / 20);
    for (size_t n = 0; n < x.frames; ++n) {
        y.samples[n] = (float)(gain * x.samples[n]);
    }
    return y;
}

Signal levelled(Signal x)
{
    return scaled(x, 10 * log10(LEVEL * LEVEL * (double)x.frames / energy(x)));
}

Signal without_rumble(Signal x)
{
    const Signal out = scaled(x, 0);
    const double step = 2 * M_PI * 100 / x.rate;
    double low = 0;
    for (size_t n = 0; n < x.frames; ++n) {
        out.samples[n] = (float)(x.samples[n] - low);
        low += step * out.samples[n];
    }
    return out;
}

Signal delayed(Signal x, double seconds)
{
    Signal y = blank(x.rate, x.frames);
    const size_t frames = (size_t)lround(seconds * x.rate);
    if (frames < x.frames) {
        memcpy(y.samples + frames, x.samples, (x.frames - frames) * sizeof(float));
    }
    return y;
}

Signal mixed(Signal x, Signal other)
{
    Signal y = blank(x.rate, x.frames);
    for (size_t n = 0; n < x.frames; ++n) {
        y.samples[n] = x.samples[n] + other.samples[n];
    }
    return y;
}

Signal spliced(Signal x, Signal after, double seconds)
{
    Signal y = blank(x.rate, x.frames);
    for (size_t n = 0; n < x.frames; ++n) {
        y.samples[n] = (double)n < seconds * x.rate ? x.samples[n] : after.samples[n];
    }
    return y;
}

/* Interpolates with a sinc under a Hann window. `sway` is in frames. */
static Signal warped(Signal x, double ppm, double sway, double hertz)
{
    enum {
        REACH = 24
    };
    Signal y = blank(x.rate, x.frames);
    for (size_t n = 0; n < x.frames; ++n) {
        const double at = (double)n / (1 + ppm * 1e-6) +
                          sway * (1 - cos(2 * M_PI * hertz * (double)n / x.rate)) + 1e-7;
        const long first = (long)at - REACH + 1;
        double ripple = sin(M_PI * (at - (double)first)) / M_PI;
        double sum = 0;
        for (long k = first; k < first + 2 * REACH; ++k, ripple = -ripple) {
            const double offset = at - (double)k;
            if (k >= 0 && k < (long)x.frames) {
                const double window = 0.5 + 0.5 * cosf((float)(M_PI * offset / REACH));
                sum += x.samples[k] * window * ripple / offset;
            }
        }
        y.samples[n] = (float)sum;
    }
    return y;
}

Signal drifted(Signal x, double ppm)
{
    return warped(x, ppm, 0, 0);
}

Signal swayed(Signal x, double millimetres, double hertz)
{
    const double sound = 343e3; /* mm per second */
    return warped(x, 0, millimetres / sound * x.rate, hertz);
}

double above_error_db(Signal signal, Signal out, Signal wanted, double from, double to)
{
    double power = 0;
    double error = 1e-30;
    for (size_t n = (size_t)(from * out.rate); n < (size_t)(to * out.rate) && n < out.frames; ++n) {
        power += pow(signal.samples[n], 2);
        error += pow((double)out.samples[n] - wanted.samples[n], 2);
    }
    return 10 * log10(power / error);
}
