#include "host-test/tests/bundle/support/uses.h"

#include <math.h>

static const double HISS_DB = -60;
static const double BEAT_S = 0.5;

/* How the sources of a scene reach its primaries. */
typedef struct {
    double ringing_s;
    double lag_s;    /* negative if the leak comes before the reference */
    double level_db; /* against the wanted sound */
} Leak;

static Scene leaking(Layout layout, double seconds, Source* source, Leak leak, Source* wanted)
{
    const double rate = layout.rate;
    Scene scene = {.layout = layout};
    for (uint32_t r = 0; r < layout.references; ++r) {
        scene.reference[r] = source(rate, seconds, 1 + r);
    }
    for (uint32_t p = 0; p < layout.primaries; ++p) {
        Signal echo = silence(rate, seconds);
        for (uint32_t r = 0; r < layout.references; ++r) {
            const Signal path = room(rate, leak.ringing_s, 10 + MAX_CHANNELS * p + r);
            echo = mixed(echo, convolved(scene.reference[r], path));
        }
        scene.echo[p] = scaled(levelled(delayed(echo, fmax(leak.lag_s, 0))), leak.level_db);
        scene.wanted[p] = mixed(wanted(rate, seconds, 30 + p),
                                scaled(white_noise(rate, seconds, 20 + p), HISS_DB));
        scene.primary[p] = mixed(scene.echo[p], scene.wanted[p]);
    }
    for (uint32_t r = 0; r < layout.references; ++r) {
        scene.reference[r] = delayed(scene.reference[r], fmax(-leak.lag_s, 0));
    }
    return retake(scene);
}

/* Strikes `x` once a period, from `first_s` on, and lets each stroke die away. */
static Signal struck(Signal x, double first_s, double period_s, double decay_s)
{
    for (size_t n = 0; n < x.frames; ++n) {
        const double since_s = (double)n / x.rate - first_s;
        x.samples[n] *= since_s < 0 ? 0 : (float)exp(-fmod(since_s, period_s) / decay_s);
    }
    return levelled(x);
}

static Signal click(double rate, double seconds, uint64_t seed)
{
    return struck(sine(rate, seconds, 1000.0 * (double)seed), 0.05, BEAT_S, 0.005);
}

static Signal snare(double rate, double seconds, uint64_t seed)
{
    return struck(mixed(white_noise(rate, seconds, seed), sine(rate, seconds, 190)), 0.1, BEAT_S,
                  0.06);
}

static Signal tom(double rate, double seconds, uint64_t seed)
{
    const Signal stick = scaled(white_noise(rate, seconds, seed), -20);
    return struck(mixed(sine(rate, seconds, 110), stick), 0.3, 0.7, 0.15);
}

/* Two parts, a bass and a drum. */
static Signal band(double rate, double seconds, uint64_t seed)
{
    const Signal parts = mixed(voice(rate, seconds, 40 + seed), voice(rate, seconds, 50 + seed));
    const Signal bass = struck(sine(rate, seconds, 82), 0, 1, 0.4);
    return levelled(mixed(mixed(parts, bass), snare(rate, seconds, seed)));
}

/* A clipped 50 Hz, which wanders as the mains does. */
static Signal buzz(double rate, double seconds, uint64_t seed)
{
    const Signal x = silence(rate, seconds);
    for (size_t n = 0; n < x.frames; ++n) {
        const double t = (double)n / rate;
        const double cycles = 50 * t + 0.02 * sin(t + (double)seed);
        x.samples[n] = (float)(tanh(4 * sin(2 * M_PI * cycles) + 0.5) - 0.08);
    }
    return levelled(x);
}

/* The near end answers for the last second. */
static Signal answer(double rate, double seconds, uint64_t seed)
{
    return spliced(silence(rate, seconds), voice(rate, seconds, seed), seconds - 1);
}

/* The singer comes in after a count of four. */
static Signal counted_in(double rate, double seconds, uint64_t seed)
{
    return delayed(voice(rate, seconds, seed), 4 * BEAT_S);
}

static Signal overdriven_voice(double rate, double seconds, uint64_t seed)
{
    const Signal x = voice(rate, seconds, seed);
    for (size_t n = 0; n < x.frames; ++n) {
        x.samples[n] = tanhf(5 * x.samples[n]);
    }
    return x;
}

Scene speaker_echo(Layout layout, double seconds)
{
    return leaking(layout, seconds, voice, (Leak){0.35, 0.03, 0}, voice);
}

/* The loudspeaker distorts, and the reference is what it was meant to play. */
Scene voice_call(Layout layout, double seconds)
{
    Scene scene = leaking(layout, seconds, overdriven_voice, (Leak){0.25, 0.12, 0}, answer);
    for (uint32_t r = 0; r < layout.references; ++r) {
        scene.reference[r] = voice(layout.rate, seconds, 1 + r);
    }
    return scene;
}

Scene headphone_bleed(Layout layout, double seconds)
{
    return leaking(layout, seconds, click, (Leak){0.1, -0.002, -20}, counted_in);
}

/* The take was moved back a little too far. */
Scene backing_track(Layout layout, double seconds)
{
    return leaking(layout, seconds, band, (Leak){0.4, -0.004, 0}, voice);
}

/* The snare's microphone hears a little of the tom, too. */
Scene drum_bleed(Layout layout, double seconds)
{
    Scene scene = leaking(layout, seconds, snare, (Leak){0.1, 0, -6}, tom);
    scene.reference[0] = mixed(scene.reference[0], scaled(delayed(scene.wanted[0], 0.002), -30));
    return scene;
}

Scene mains_hum(Layout layout, double seconds)
{
    return leaking(layout, seconds, buzz, (Leak){0.005, 0, -10}, voice);
}

/* The noise reaches the primary before the microphone that is meant for it. */
Scene noise_microphone(Layout layout, double seconds)
{
    return leaking(layout, seconds, white_noise, (Leak){0.15, -0.007, -6}, voice);
}

Scene large_hall(Layout layout, double seconds)
{
    return leaking(layout, seconds, band, (Leak){1.6, 0.05, 0}, voice);
}

/* Coloured input through a few taps, as in the textbooks' experiments. */
Scene system_identification(Layout layout, double seconds)
{
    const double rate = layout.rate;
    const Signal x = voice(rate, seconds, 1);
    const Signal echo = mixed(delayed(x, 3 / rate), scaled(delayed(x, 31 / rate), -6));
    return mono_scene(x, echo, scaled(white_noise(rate, seconds, 2), HISS_DB));
}
