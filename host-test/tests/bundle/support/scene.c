#include "host-test/tests/bundle/support/scene.h"

#include <check.h>
#include <math.h>
#include <string.h>

static const double RINGING_S = 0.05;
static const double HISS_DB = -70;

/* From a loudspeaker to its microphone, which is a block away even at the lowest rate. The gains
 * add up to 1, so the loop begins to howl at a gain of 1. */
static const struct {
    double delay_s, gain;
} LOOP_PATH[] = {{0.04, 0.8}, {0.05, -0.2}};

Scene mono_scene(Signal reference, Signal echo, Signal wanted)
{
    return retake((Scene){.layout = {echo.rate, 1, 1},
                          .reference = {reference},
                          .echo = {echo},
                          .wanted = {wanted},
                          .primary = {mixed(echo, wanted)}});
}

Scene room_scene(Layout layout, double seconds, Source* source, double talker_db)
{
    const double rate = layout.rate;
    Scene scene = {.layout = layout};
    for (uint32_t r = 0; r < layout.references; ++r) {
        scene.reference[r] = source(rate, seconds, 1 + r);
    }
    for (uint32_t p = 0; p < layout.primaries; ++p) {
        scene.echo[p] = silence(rate, seconds);
        for (uint32_t r = 0; r < layout.references; ++r) {
            const Signal path = room(rate, RINGING_S, 10 + MAX_CHANNELS * p + r);
            scene.echo[p] = mixed(scene.echo[p], convolved(scene.reference[r], path));
        }
        scene.wanted[p] = scaled(white_noise(rate, seconds, 20 + p), HISS_DB);
        if (isfinite(talker_db)) {
            const Signal talker = scaled(voice(rate, seconds, 30 + p), talker_db);
            scene.wanted[p] = mixed(scene.wanted[p], talker);
        }
        scene.primary[p] = mixed(scene.echo[p], scene.wanted[p]);
    }
    return retake(scene);
}

Scene sparse_scene(Signal x, double lag_s)
{
    const Signal echo = mixed(scaled(delayed(x, lag_s), -6), scaled(delayed(x, lag_s + 0.01), -12));
    return mono_scene(x, echo, scaled(x, -INFINITY));
}

Scene retake(Scene scene)
{
    for (uint32_t p = 0; p < scene.layout.primaries; ++p) {
        scene.out[p] = silence(scene.layout.rate, duration(&scene));
    }
    if (scene.loop_gain > 0) {
        scene.primary[0] = scaled(scene.primary[0], 0);
    }
    return scene;
}

Scene replay(Scene scene)
{
    scene.loop_gain = 0;
    return retake(scene);
}

void close_loop(const Scene* scene, size_t first, uint32_t frames)
{
    float* primary = scene->primary[0].samples;
    memcpy(primary + first, scene->wanted[0].samples + first, frames * sizeof *primary);
    for (size_t i = 0; i < sizeof LOOP_PATH / sizeof *LOOP_PATH; ++i) {
        const size_t delay = frames_in(scene, LOOP_PATH[i].delay_s);
        const float gain = (float)(scene->loop_gain * LOOP_PATH[i].gain);
        for (size_t n = first < delay ? delay : first; n < first + frames; ++n) {
            primary[n] += gain * scene->out[0].samples[n - delay];
        }
    }
}

PluginId plugin_id(const Scene* scene)
{
    const Layout* layout = &scene->layout;
    return layout->references > 0 ? layout->primaries + layout->references - 2 : scene->plugin;
}

size_t frames_in(const Scene* scene, double seconds)
{
    return (size_t)lround(seconds * scene->layout.rate);
}

double duration(const Scene* scene)
{
    return (double)scene->echo[0].frames / scene->layout.rate;
}

double level_db(Signal signal, double from, double to)
{
    const Signal part = excerpt(signal, from, to);
    double energy = 0;
    for (size_t n = 0; n < part.frames; ++n) {
        energy += (double)part.samples[n] * part.samples[n];
    }
    return 10 * log10(energy / (double)part.frames);
}

double removed_db(const Scene* scene, double from, double to)
{
    if (plugin_id(scene) == PLUGIN_FEEDBACK) {
        const double excess_db =
            level_db(scene->out[0], from, to) - level_db(scene->wanted[0], from, to);
        return -10 * log10(fabs(pow(10, excess_db / 10) - 1));
    }
    double worst = INFINITY;
    for (uint32_t p = 0; p < scene->layout.primaries; ++p) {
        const double db = above_error_db(scene->echo[p], scene->out[p], scene->wanted[p], from, to);
        ck_assert_msg(!isnan(db), "output %u is not a number", p);
        worst = fmin(worst, db);
    }
    return worst;
}

Signal excerpt(Signal signal, double from, double to)
{
    const size_t first = (size_t)lround(from * signal.rate);
    return (Signal){signal.samples + first, (size_t)lround(to * signal.rate) - first, signal.rate};
}

double largest(Signal signal)
{
    float size = 0;
    for (size_t n = 0; n < signal.frames; ++n) {
        size = isnan(signal.samples[n]) ? INFINITY : fmaxf(size, fabsf(signal.samples[n]));
    }
    return size;
}

static uint32_t bits(float sample)
{
    uint32_t word = 0;
    memcpy(&word, &sample, sizeof word);
    return word;
}

void assert_same_signal(Signal a, Signal b)
{
    ck_assert_uint_eq(a.frames, b.frames);
    for (size_t n = 0; n < a.frames; ++n) {
        if (bits(a.samples[n]) != bits(b.samples[n])) {
            ck_abort_msg("frame %zu differs: %.9g and %.9g", n, a.samples[n], b.samples[n]);
        }
    }
}

void assert_same_output(const Scene* a, const Scene* b)
{
    for (uint32_t p = 0; p < a->layout.primaries; ++p) {
        assert_same_signal(a->out[p], b->out[p]);
    }
}
