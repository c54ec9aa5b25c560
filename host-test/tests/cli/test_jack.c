/* `quell jack`, on a private server. */
#include "host-test/tests/bundle/support/jack_rig.h"
#include "host-test/tests/bundle/support/jobs.h"
#include "host-test/tests/cli/support/command.h"

#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    Scene scene;
    JackRig rig;
    pid_t quell;
    int keyboard;
} Live;

/* What it prints goes to the file `screen`. */
static Live go_live(int which, const char* arguments)
{
    Live live = {.rig = jack_rig_start(RATE)};
    live.scene = job_scene(which, RATE, 3);
    ck_assert_int_eq(mkfifo("keyboard", 0600), 0);
    live.keyboard = open("keyboard", O_RDWR | O_CLOEXEC);
    live.quell = spawn("quell jack %s %s < keyboard > screen 2>&1", which < VARIANTS ? SMALL : "",
                       arguments);
    wait_until("grep -q Running screen");
    return live;
}

static void type(const Live* live, const char* line, const char* answer)
{
    char condition[128];
    snprintf(condition, sizeof condition, "grep -q -e '%s' screen", answer);
    dprintf(live->keyboard, "%s\n", line);
    wait_until(condition);
}

static void end_by(const Live* live, int signal)
{
    kill(live->quell, signal);
    ck_assert_msg(wait_for(live->quell) == 0, "%s", shell("cat screen"));
    ck_assert_ptr_null(jack_port_by_name(live->rig.client, "quell:out"));
    jack_rig_stop(live->rig);
}

START_TEST(cancels_a_scene_and_saves_its_path)
{
    Live live =
        go_live(_i ? STEREO : MONO, _i ? "--save-path p.wav --plugin stereo" : "--save-path p.wav");
    close(live.keyboard); /* the end of its input does not stop it */
    jack_rig_play(live.rig, "quell", &live.scene);
    ck_assert_double_gt(removed_db(&live.scene, 2, 3), 30);
    end_by(&live, _i ? SIGTERM : SIGINT);

    write_scene(&live.scene);
    render_into(&live.scene, INPUTS " --load-path p.wav --set adapt=off");
    ck_assert_double_gt(removed_db(&live.scene, 0, 3), 20);
}
END_TEST

START_TEST(obeys_what_is_typed_and_follows_the_buffer_size)
{
    Live live = go_live(MONO, "--preset speaker-echo");
    jack_rig_play(live.rig, "quell", &live.scene);
    type(&live, "\xEF\xBB\xBF Adapt = off\r", "adapt = off");
    type(&live, "order 0", "from 1 to 65536");
    type(&live, "order", "order = 1024 taps");
    type(&live, "Length in force", "taps = 1024 taps");
    type(&live, "step size  0.25", "step = 0.25");
    type(&live, "Manual delay = 3 ms", "delay = 3 ms");
    type(&live, "listen to cleaned", "monitor = Cleaned");
    type(&live, "length x", "order cannot be .x.: it");

    ck_assert_int_eq(jack_set_buffer_size(live.rig.client, 4096), 0);
    jack_rig_play(live.rig, "quell", &live.scene);
    ck_assert_double_gt(removed_db(&live.scene, 0, 3), 20);

    ck_assert_int_eq(jack_set_buffer_size(live.rig.client, 128), 0);
    type(&live, "reset", "reset = on");
    jack_rig_play(live.rig, "quell", &live.scene);
    ck_assert_double_lt(removed_db(&live.scene, 1, 3), 0.1);

    type(&live, "meter", "dB  in .* lag ");
    type(&live, "preset Mains hum", "scale = on");
    type(&live, "length 2000", "scale = off");
    dprintf(live.keyboard, "quit\n");
    end_by(&live, 0);
}
END_TEST

static bool connected(const Live* live, const char* port, const char* other)
{
    return jack_port_connected_to(jack_port_by_name(live->rig.client, port), other);
}

static jack_nframes_t latency(const Live* live, const char* port, jack_latency_callback_mode_t mode)
{
    jack_latency_range_t range;
    jack_port_get_latency_range(jack_port_by_name(live->rig.client, port), mode, &range);
    return range.max;
}

static bool reports_latency(const Live* live, jack_nframes_t frames)
{
    const jack_nframes_t capture = latency(live, "system:capture_1", JackCaptureLatency) + frames;
    const jack_nframes_t playback =
        latency(live, "system:playback_1", JackPlaybackLatency) + frames;
    return latency(live, "quell:out", JackCaptureLatency) == capture &&
           latency(live, "quell:primary", JackPlaybackLatency) == playback &&
           latency(live, "quell:reference_l", JackPlaybackLatency) == playback &&
           latency(live, "quell:reference_r", JackPlaybackLatency) == playback;
}

static void await_latency(const Live* live, jack_nframes_t frames)
{
    for (int polls = 0; !reports_latency(live, frames); ++polls) {
        ck_assert_msg(polls < 3000, "JACK never hears of a latency of %u frames", frames);
        usleep(20000);
    }
}

START_TEST(connects_its_ports_and_reports_its_latency)
{
    const Live live =
        go_live(MONO, "--primary system:capture_1 --reference system:capture_2 --reference "
                      "system:capture_1 --out system:playback_1 --set lookahead=10");
    await_latency(&live, frames_in(&live.scene, 0.010));
    ck_assert(connected(&live, "quell:primary", "system:capture_1"));
    ck_assert(connected(&live, "quell:reference_l", "system:capture_2"));
    ck_assert(connected(&live, "quell:reference_r", "system:capture_1"));
    ck_assert(connected(&live, "quell:out", "system:playback_1"));
    type(&live, "lookahead=25", "lookahead = 25 ms");
    await_latency(&live, frames_in(&live.scene, 0.025));

    const pid_t second = spawn("quell jack --name second --reference system:playback_1");
    wait_until("jack_lsp -c quell:out | grep -q second:reference");
    stop(second);
    assert_refused("quell jack --primary system:mic", "it has: system:capture_1");
    assert_refused("quell jack --reference system:playback_2", "nothing plays to");
    assert_refused("quell jack --name quell", "already has a client");
    end_by(&live, SIGTERM);
}
END_TEST

/* Three microphones take the plugin for four, whose spare ports stay free. */
START_TEST(connects_each_microphone_to_its_own_port)
{
    const Live live = go_live(
        PLUGIN_BLEED_4, "--plugin bleed --primary system:capture_1 --primary "
                        "system:capture_2 --primary system:capture_2 --out system:playback_1");
    ck_assert(connected(&live, "quell:in_1", "system:capture_1"));
    ck_assert(connected(&live, "quell:in_3", "system:capture_2"));
    ck_assert(connected(&live, "quell:out_3", "system:playback_1"));
    ck_assert_int_eq(jack_port_connected(jack_port_by_name(live.rig.client, "quell:in_4")), 0);
    type(&live, "preset drum kit", "length = ");
    type(&live, "meter", "Listening  *reduction 0.0 0.0 0.0 0.0 dB  in ");
    end_by(&live, SIGTERM);
}
END_TEST

START_TEST(runs_a_plugin_without_a_reference)
{
    const Live live = go_live(PLUGIN_HUM, "--plugin hum");
    type(&live, "mains 50", "mains = 50 Hz");
    jack_rig_play(live.rig, "quell", &live.scene);
    ck_assert_double_gt(removed_db(&live.scene, 2.5, 3), 20);
    type(&live, "meter", "frequency .* Hz  level .* dB  in ");
    end_by(&live, SIGTERM);
}
END_TEST

START_TEST(draws_a_meter_on_a_terminal)
{
    const Live live = go_live(MONO, "");
    const pid_t terminal =
        spawn("env TERM=xterm script -qfc 'exec quell jack' typescript < keyboard");
    wait_until("test $(grep -o 'No [a-z]* *\\[\\.*\\]' typescript | wc -l) -ge 3");
    stop(terminal);
    end_by(&live, SIGTERM);
}
END_TEST

START_TEST(says_when_the_server_goes_and_when_there_is_none)
{
    const Live live = go_live(MONO, "--save-path p.wav");
    jack_rig_stop(live.rig);
    const int status = wait_for(live.quell);
    ck_assert(WIFEXITED(status) && WEXITSTATUS(status) == 1);
    assert_contains(shell("test -s p.wav && cat screen"), "quell: the JACK server has stopped");
    assert_refused("quell jack", "no JACK server is running: start one with 'jackd");
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, cancels_a_scene_and_saves_its_path, 0, 2);
    tcase_add_test(tests, obeys_what_is_typed_and_follows_the_buffer_size);
    tcase_add_test(tests, connects_its_ports_and_reports_its_latency);
    tcase_add_test(tests, connects_each_microphone_to_its_own_port);
    tcase_add_test(tests, runs_a_plugin_without_a_reference);
    tcase_add_test(tests, draws_a_meter_on_a_terminal);
    tcase_add_test(tests, says_when_the_server_goes_and_when_there_is_none);
    return "quell jack";
}
