#include "host-test/tests/bundle/support/scene.h"

#include <check.h>
#include <math.h>
#include <string.h>

static const double RINGING_S = 0.05;
static const double HISS_DB = -70;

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
    return scene;
}

size_t frames_in(const Scene* scene, double seconds)
{
    return (size_t)lround(seconds * scene->layout.rate);
}

double duration(const Scene* scene)
{
    return (double)scene->echo[0].frames / scene->layout.rate;
}

double removed_db(const Scene* scene, double from, double to)
{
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
