/* With either configuration, a program that records from the default microphone hears no echo. */
#include "dsp/base/fft.h"
#include "host-test/tests/bundle/support/programs.h"
#include "host-test/tests/hosts/call.h"
#include "host-test/tests/support/suite.h"

#include <stdio.h>

#define CONFIGURATIONS "\"$SOURCE\"/plugin/pipewire/"
#define MODULE CONFIGURATIONS "quell-echo-cancel.conf"

/* Which node WirePlumber sees first is a race, so one good start proves little. */
#define RESTARTS "8"

enum {
    FRAME = 1024 /* of the spectra that are compared */
};

static const double DOUBLE_TALK_S[2] = {4, 6};

static Signal recorded(const Scene* scene, const char* configuration, const char* restarts)
{
    write_inputs("in.wav", scene);
    shell("timeout 90 dbus-run-session \"$SOURCE\"/host-test/tests/hosts/pipewire.sh "
          "%s in.wav out.wav %s",
          configuration, restarts);
    return read_sound("out.wav", 0);
}

START_TEST(gives_any_application_a_clean_microphone)
{
    const Scene scene = call_scene(2);
    enter_scratch_folder();
    assert_clean_call(scene, recorded(&scene, _i ? CONFIGURATIONS "quell.conf" : MODULE, RESTARTS));
}
END_TEST

/* One control comes from aec.args and one from pw-cli. Only with both does the echo pass whole. */
START_TEST(takes_controls_and_logs_those_that_are_wrong)
{
    const Scene scene = call_scene(2);
    enter_scratch_folder();
    shell("sed 's/quell.suppress = 40/quell.suppress = 0 quell.oder = 1 quell.step = fast "
          "quell.status = 1 webrtc.gain_control = true/' " MODULE " > changed.conf");
    shell("cat > meanwhile <<'END'\n"
          "pw-cli set-param quell.capture Props '{ params = [ \"quell.adapt\" false ] }'\n"
          "pw-cli info quell.capture | grep -q 'node.latency = .1024/48000'\n"
          "END");
    align_call(scene, recorded(&scene, "changed.conf", ""));
    ck_assert_double_gt(above_error_db(scene.primary[0], scene.out[0], scene.primary[0], 2, 10),
                        60);
    shell("grep -q 'quell.oder is ignored: there is no such control' pipewire.log");
    shell("grep -q 'quell.step is ignored: it takes a number from 1e-05 to 2' pipewire.log");
    shell("grep -q 'quell.status is ignored: a reading' pipewire.log");
    shell("! grep webrtc pipewire.log");
}
END_TEST

static void magnitudes(Signal signal, size_t first, double sizes[FRAME / 2])
{
    _Alignas(64) float frame[FRAME];
    _Alignas(64) Complex bins[FRAME / 2 + 1];
    for (int n = 0; n < FRAME; ++n) {
        frame[n] = signal.samples[first + n] * (float)pow(sin(M_PI * n / FRAME), 2);
    }
    fft_forward(FRAME, frame, bins);
    for (int k = 0; k < FRAME / 2; ++k) {
        sizes[k] = hypot((double)bins[k].re, (double)bins[k].im);
    }
}

/* The near voice over its error, in dB. It compares only the sizes of short spectra, so that the
 * phase of WebRTC's band splitting does not count against it. */
static double voice_intact_db(const Scene* scene, double from, double to)
{
    double voice = 0;
    double error = 0;
    ck_assert(fft_acquire());
    for (size_t n = frames_in(scene, from); n + FRAME <= frames_in(scene, to); n += FRAME / 2) {
        double wanted[FRAME / 2];
        double out[FRAME / 2];
        magnitudes(scene->wanted[0], n, wanted);
        magnitudes(scene->out[0], n, out);
        for (int k = 0; k < FRAME / 2; ++k) {
            voice += wanted[k] * wanted[k];
            error += (out[k] - wanted[k]) * (out[k] - wanted[k]);
        }
    }
    fft_release();
    return 10 * log10(voice / error);
}

static Scene interrupted_call(void)
{
    Scene scene = call_scene(2);
    const double rate = scene.layout.rate;
    const Signal nothing = silence(rate, duration(&scene));
    const Signal talk = spliced(nothing, voice(rate, duration(&scene), 11), DOUBLE_TALK_S[0]);
    scene.wanted[0] = mixed(scene.wanted[0], spliced(talk, nothing, DOUBLE_TALK_S[1]));
    scene.primary[0] = mixed(scene.echo[0], scene.wanted[0]);
    return scene;
}

static Scene measured(Scene scene, const char* name, const char* configuration)
{
    scene = retake(scene);
    align_call(scene, recorded(&scene, configuration, ""));
    fprintf(stderr, "| %s | %.0f | %.0f | %.0f | %.0f |\n", name, removed_db(&scene, 0, 2),
            removed_db(&scene, 6.5, 8), voice_intact_db(&scene, DOUBLE_TALK_S[0], DOUBLE_TALK_S[1]),
            voice_intact_db(&scene, 9, 10));
    return scene;
}

/* It prints the table of docs/using/pipewire.md. WebRTC's other processing would count as damage,
 * and its block must hold the quantum. */
START_TEST(keeps_a_voice_in_double_talk_better_than_webrtc)
{
    const Scene call = interrupted_call();
    enter_scratch_folder();
    shell("sed 's|aec-quell|aec-webrtc node.latency = 1440/48000|; "
          "s/quell.suppress = 40/webrtc.high_pass_filter = false "
          "webrtc.noise_suppression = false webrtc.gain_control = false/' " MODULE
          " > webrtc.conf");
    const Scene ours = measured(call, "Quell", MODULE);
    const Scene theirs = measured(call, "WebRTC", "webrtc.conf");
    ck_assert_double_gt(voice_intact_db(&theirs, 9, 10), 10); /* so it ran, and is aligned */
    ck_assert_double_gt(removed_db(&ours, 2, 4), 25);
    ck_assert_double_gt(voice_intact_db(&ours, DOUBLE_TALK_S[0], DOUBLE_TALK_S[1]),
                        voice_intact_db(&theirs, DOUBLE_TALK_S[0], DOUBLE_TALK_S[1]) + 10);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, gives_any_application_a_clean_microphone, 0, 2);
    tcase_add_test(tests, takes_controls_and_logs_those_that_are_wrong);
    tcase_add_test(tests, keeps_a_voice_in_double_talk_better_than_webrtc);
    return "PipeWire";
}
