#include "host-test/tests/bundle/support/jobs.h"

static const double HISS_DB = -50;
static const double LEAK_DB = -12;
static const double RINGING_S = 0.02;
static const double TURN_S = 0.25;
static const double RINGING_LOOP_DB = -3;
static const double DULL_HZ = 6000;
static const double WANDER_PERIOD_S = 40;

enum {
    HARMONICS = 12
};

static uint32_t microphones_of(PluginId plugin)
{
    return 2U << (plugin - PLUGIN_BLEED_2);
}

Expectation expectation(PluginId plugin)
{
    if (plugin < PLUGIN_UNREFERENCED) {
        return (Expectation){4, 0.05, 35};
    }
    if (plugin == PLUGIN_FEEDBACK) {
        return (Expectation){4, 0.25, 10};
    }
    if (plugin == PLUGIN_HUM) {
        return (Expectation){3, 0.05, 20};
    }
    const double round_s = TURN_S * microphones_of(plugin);
    return (Expectation){1 + 2 * round_s, round_s, 10};
}

Signal dull_noise(double rate, double seconds, uint64_t seed)
{
    const Signal noise = white_noise(rate, seconds, seed);
    if (rate <= 2 * DULL_HZ) {
        return noise;
    }
    const Signal low_pass = silence(rate, 0.004);
    for (size_t n = 0; n < low_pass.frames; ++n) {
        const double t = ((double)n - (double)low_pass.frames / 2 + 0.25) / rate;
        const double window = pow(sin(M_PI * (double)n / (double)low_pass.frames), 2);
        low_pass.samples[n] = (float)(window * sin(2 * M_PI * DULL_HZ * t) / t / rate);
    }
    return levelled(convolved(noise, low_pass));
}

Scene table_scene(const Signal sources[], uint32_t count, double ringing_s)
{
    const double rate = sources[0].rate;
    const double seconds = (double)sources[0].frames / rate;
    const PluginId plugin = PLUGIN_BLEED_2 + (count > 2) + (count > 4);
    const double leak_db = LEAK_DB - 10 * log10(count - 1);
    Scene scene = {.layout = {rate, count, 0}, .plugin = plugin};
    for (uint32_t into = 0; into < count; ++into) {
        scene.echo[into] = silence(rate, seconds);
        for (uint32_t from = 0; from < count; ++from) {
            if (from != into) {
                const Signal path =
                    scaled(room(rate, ringing_s, 10 + count * into + from), leak_db);
                scene.echo[into] = mixed(scene.echo[into], convolved(sources[from], path));
            }
        }
        const Signal hiss = scaled(white_noise(rate, seconds, 20 + into), HISS_DB);
        scene.wanted[into] = mixed(sources[into], hiss);
        scene.primary[into] = mixed(scene.echo[into], scene.wanted[into]);
    }
    return retake(scene);
}

Scene taking_turns(uint32_t count, double rate, double seconds)
{
    Signal sources[MAX_STAGE_CHANNELS] = {0};
    for (uint32_t m = 0; m < count; ++m) {
        sources[m] = dull_noise(rate, seconds, 1 + m);
        for (size_t n = 0; n < sources[m].frames; ++n) {
            sources[m].samples[n] *= (float)((size_t)((double)n / rate / TURN_S) % count == m);
        }
    }
    return table_scene(sources, count, RINGING_S);
}

Scene loop_scene(Signal wanted, double over_db)
{
    return retake((Scene){.layout = {wanted.rate, 1, 0},
                          .plugin = PLUGIN_FEEDBACK,
                          .loop_gain = pow(10, over_db / 20),
                          .echo = {scaled(wanted, -INFINITY)},
                          .wanted = {wanted},
                          .primary = {wanted}});
}

Signal mains_buzz(double rate, double seconds, double hertz, double wander_hz)
{
    const Signal x = silence(rate, seconds);
    for (size_t n = 0; n < x.frames; ++n) {
        const double t = (double)n / rate;
        const double wander = wander_hz * WANDER_PERIOD_S * cos(2 * M_PI * t / WANDER_PERIOD_S);
        const float phase = (float)fmod(2 * M_PI * hertz * t - wander, 2 * M_PI);
        for (int k = 1; k <= HARMONICS; ++k) {
            x.samples[n] += (float)LEVEL * sinf((float)k * (phase + (float)k)) / (float)k;
        }
    }
    return x;
}

Scene hum_scene(Signal buzz, Signal wanted)
{
    return retake((Scene){.layout = {buzz.rate, 1, 0},
                          .plugin = PLUGIN_HUM,
                          .echo = {buzz},
                          .wanted = {wanted},
                          .primary = {mixed(buzz, wanted)}});
}

Scene job_scene(PluginId plugin, double rate, double seconds)
{
    if (plugin < PLUGIN_UNREFERENCED) {
        return room_scene(variant(plugin, rate), seconds, white_noise, -INFINITY);
    }
    if (plugin == PLUGIN_FEEDBACK) {
        return loop_scene(white_noise(rate, seconds, 1), RINGING_LOOP_DB);
    }
    if (plugin == PLUGIN_HUM) {
        return hum_scene(mains_buzz(rate, seconds, 50, 0),
                         scaled(white_noise(rate, seconds, 1), -30));
    }
    return taking_turns(microphones_of(plugin), rate, seconds);
}
