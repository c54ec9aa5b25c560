#include "host-test/tests/support/stage.h"

#include "dsp/base/phasor.h"

static const double WANDER_S = 10;
static const double NOTE_FADE_S = 0.02;

static double seconds_of(Signal x)
{
    return (double)x.frames / x.rate;
}

/* Goertzel's recursion, at frequencies that lie closer than the path can resolve. */
Signal at_howling_point(Signal path)
{
    enum {
        AT_ONCE = 16
    };
    double most = 0;
    for (size_t bin = 0; bin < path.frames; bin += AT_ONCE) {
        double twice[AT_ONCE];
        double last[AT_ONCE] = {0};
        double before[AT_ONCE] = {0};
        for (size_t i = 0; i < AT_ONCE; ++i) {
            twice[i] = 2 * cos(M_PI * (double)(bin + i) / (double)path.frames);
        }
        for (size_t n = 0; n < path.frames; ++n) {
            for (size_t i = 0; i < AT_ONCE; ++i) {
                const double next = path.samples[n] + twice[i] * last[i] - before[i];
                before[i] = last[i];
                last[i] = next;
            }
        }
        for (size_t i = 0; i < AT_ONCE; ++i) {
            most = fmax(most, last[i] * (last[i] - twice[i] * before[i]) + before[i] * before[i]);
        }
    }
    return scaled(path, -10 * log10(most));
}

Signal stage_path(double rate, double seconds, uint64_t seed)
{
    return at_howling_point(delayed(without_rumble(room(rate, seconds, seed)), 0.004));
}

Signal stage_voice(double rate, double seconds, uint64_t seed)
{
    return mixed(scaled(voice(rate, seconds, seed), -10),
                 scaled(white_noise(rate, seconds, seed), -50));
}

Stage stage_of(Signal talker, Signal path)
{
    const double seconds = seconds_of(talker);
    return (Stage){.talker = talker,
                   .path = path,
                   .fader_db = -6,
                   .heard = silence(talker.rate, seconds + seconds_of(path) + 1),
                   .out = silence(talker.rate, seconds)};
}

static void add_scaled(float* restrict to, const float* restrict from, size_t count, float scale)
{
    for (size_t k = 0; k < count; ++k) {
        to[k] += scale * from[k];
    }
}

static void play_block(Stage* stage, Feedback* job)
{
    float* heard = stage->heard.samples + stage->time;
    float* out = stage->out.samples + stage->time;
    for (size_t n = 0; n < STAGE_BLOCK; ++n) {
        heard[n] = clampf(heard[n] + stage->talker.samples[stage->time + n], -1, 1);
    }
    feedback_process(job, heard, out, STAGE_BLOCK);
    const float fader = (float)pow(10, stage->fader_db / 20);
    for (size_t n = 0; n < STAGE_BLOCK; ++n) {
        add_scaled(heard + STAGE_BLOCK + n, stage->path.samples, stage->path.frames,
                   fader * out[n]);
    }
    stage->time += STAGE_BLOCK;
}

void stage_play(Stage* stage, Feedback* job, double until, double fader_db)
{
    const size_t end = (size_t)(fmin(until, seconds_of(stage->talker)) * stage->talker.rate);
    for (size_t left = (end - stage->time) / STAGE_BLOCK; left > 0; --left) {
        stage->fader_db += (fader_db - stage->fader_db) / (double)left;
        play_block(stage, job);
    }
}

Signal supply_buzz(double rate, double seconds, double hertz, double wander_hz, int step,
                   double highest_hz)
{
    enum {
        POINTS = 1 << 14
    };
    const Signal cycle = silence(POINTS + 1, 1);
    for (int k = step; k * hertz <= highest_hz; k += step) {
        const double complex turn = phasor(2 * M_PI * k / POINTS);
        double complex value = phasor(k * k) / sqrt(k);
        for (size_t point = 0; point <= POINTS; ++point) {
            cycle.samples[point] += (float)creal(value);
            value *= turn;
        }
    }
    const Signal x = silence(rate, seconds);
    for (size_t n = 0; n < x.frames; ++n) {
        const double t = (double)n / rate;
        const double cycles =
            hertz * t + wander_hz * WANDER_S / (2 * M_PI) * sin(2 * M_PI * t / WANDER_S);
        const double place = (cycles - floor(cycles)) * POINTS;
        const float* at = cycle.samples + (size_t)place;
        x.samples[n] = at[0] + (float)(place - floor(place)) * (at[1] - at[0]);
    }
    return levelled(x);
}

Signal held_note(double rate, double seconds, double hertz, int harmonics, double from, double to)
{
    const Signal x = supply_buzz(rate, seconds, hertz, 0, 1, (harmonics + 0.5) * hertz);
    for (size_t n = 0; n < x.frames; ++n) {
        const double t = (double)n / rate;
        x.samples[n] *= (float)clamp(fmin(t - from, to - t) / NOTE_FADE_S, 0, 1);
    }
    return x;
}
