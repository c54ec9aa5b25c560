/* Usage: stage VOICE.wav BEFORE.wav AFTER.wav
 *
 * A microphone feeds a loudspeaker in a simulated room, while a fader rises past the point where
 * that howls. The files have what is sent to the fader: without the feedback plugin, and with it.
 */
#include "host-test/demo/stage_room.h"
#include "host-test/host/bundle.h"
#include "host-test/host/instance.h"

#include <err.h>
#include <sndfile.h>
#include <stdlib.h>

enum {
    PERIOD = 64 /* frames, which are part of the loop's delay */
};

/* The fader, against the howling point. */
static const double FIRST_DB = -6;
static const double LAST_DB = 12;
static const double RISE_S = 10;

static Signal load(const char* name)
{
    SF_INFO info = {0};
    SNDFILE* file = sf_open(name, SFM_READ, &info);
    if (!file || info.channels != 1) {
        errx(EXIT_FAILURE, "%s: %s", name, file ? "it is not mono" : sf_strerror(NULL));
    }
    const Signal x = silence(info.samplerate, (double)info.frames / info.samplerate);
    sf_readf_float(file, x.samples, info.frames);
    sf_close(file);
    return x;
}

static void store(const char* name, Signal x)
{
    SF_INFO info = {0, (int)x.rate, 1, .format = SF_FORMAT_WAV | SF_FORMAT_FLOAT};
    SNDFILE* file = sf_open(name, SFM_WRITE, &info);
    if (!file || sf_writef_float(file, x.samples, (sf_count_t)x.frames) != (sf_count_t)x.frames) {
        errx(EXIT_FAILURE, "%s: %s", name, sf_strerror(file));
    }
    sf_close(file);
}

/* Adds to the microphone what it will hear of one sample, from the frame `at` on. */
static void radiate(Signal microphone, size_t at, Signal room, float sample)
{
    const double fader_db =
        FIRST_DB + (LAST_DB - FIRST_DB) * fmin(1, (double)at / room.rate / RISE_S);
    const float played = sample * (float)pow(10, fader_db / 20);
    for (size_t k = 0; k < room.frames && at + k < microphone.frames; ++k) {
        microphone.samples[at + k] += played * room.samples[k];
    }
}

/* In place. `instance` is NULL for a bare loop. The converter clips, as a real one does. */
static Signal perform(Signal microphone, Signal room, Instance* instance)
{
    for (size_t first = 0; first < microphone.frames; first += PERIOD) {
        float* block = microphone.samples + first;
        const uint32_t frames = (uint32_t)fmin(PERIOD, (double)(microphone.frames - first));
        for (uint32_t n = 0; n < frames; ++n) {
            block[n] = fmaxf(-1, fminf(block[n], 1));
        }
        if (instance) {
            instance_run(instance, &block, NULL, &block, frames);
        }
        for (uint32_t n = 0; n < frames; ++n) {
            radiate(microphone, first + PERIOD + n, room, block[n]);
        }
    }
    return microphone;
}

int main(int argc, char* argv[])
{
    if (argc != 4) {
        errx(EXIT_FAILURE, "usage: stage VOICE.wav BEFORE.wav AFTER.wav");
    }
    const Signal talker = load(argv[1]);
    const Signal room = stage_room(talker.rate);
    Error error;
    Bundle* bundle = bundle_open(NULL, &error);
    const Plugin* plugin = bundle ? bundle_find(bundle, PLUGIN_FEEDBACK, &error) : NULL;
    Instance* instance = plugin ? instance_new(plugin, talker.rate, NULL, &error) : NULL;
    if (!instance) {
        errx(EXIT_FAILURE, "%s", error.message);
    }
    instance_activate(instance);
    store(argv[2], perform(scaled(talker, 0), room, NULL));
    store(argv[3], perform(scaled(talker, 0), room, instance));
    instance_free(instance);
    bundle_close(bundle);
    signals_free();
    return EXIT_SUCCESS;
}
