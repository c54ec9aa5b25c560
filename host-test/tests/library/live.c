#include "host-test/tests/library/live.h"

Quell* small_echo(Layout layout)
{
    Quell* quell = NULL;
    assert_ok(quell_new(&quell, QUELL_ECHO, layout.rate, layout.primaries, layout.references));
    assert_ok(quell_set(quell, "order", 0.128 * layout.rate));
    return quell;
}

double value_of(const Quell* quell, const char* name)
{
    double value = NAN;
    assert_ok(quell_get(quell, name, &value));
    return value;
}

void process(Quell* quell, const Scene* scene, double from, double to)
{
    const size_t first = frames_in(scene, from);
    const float* in[MAX_CHANNELS] = {0};
    const float* reference[MAX_CHANNELS] = {0};
    float* out[MAX_CHANNELS] = {0};
    for (uint32_t p = 0; p < scene->layout.primaries; ++p) {
        in[p] = scene->primary[p].samples + first;
        out[p] = scene->out[p].samples + first;
    }
    for (uint32_t r = 0; r < scene->layout.references; ++r) {
        reference[r] = scene->reference[r].samples + first;
    }
    assert_ok(quell_process(quell, in, reference, out, (uint32_t)(frames_in(scene, to) - first)));
}

int16_t* quantize(const Signal channels[], uint32_t count)
{
    int16_t* frames = (int16_t*)(void*)scaled(channels[0], 0).samples; /* room for two channels */
    for (uint32_t c = 0; c < count; ++c) {
        for (size_t n = 0; n < channels[c].frames; ++n) {
            const float sample = roundf(clampf(32768 * channels[c].samples[n], -32768, 32767));
            frames[n * count + c] = (int16_t)sample;
            channels[c].samples[n] = sample / 32768;
        }
    }
    return frames;
}
