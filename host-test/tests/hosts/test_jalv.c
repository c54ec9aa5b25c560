/* jalv runs each plugin on a JACK server, loads saved state, and reports the latency. */
#include "host-test/tests/bundle/support/jack_rig.h"
#include "host-test/tests/bundle/support/jobs.h"
#include "host-test/tests/bundle/support/programs.h"
#include "host-test/tests/bundle/support/saving.h"

#include <math.h>

static const double RATE = 48000;

static JackRig rig;

static void start_server(void)
{
    rig = jack_rig_start(RATE);
}

static void stop_server(void)
{
    jack_rig_stop(rig);
}

START_TEST(cancels)
{
    const double learned_s = expectation(_i).learned_s;
    const Scene scene = job_scene(_i, RATE, learned_s + fmax(1, expectation(_i).opening_s));
    const pid_t jalv = spawn("jalv -i -n quell %s", plugin_of(_i)->uri);
    jack_rig_play(rig, "quell", &scene);
    stop(jalv);
    ck_assert_double_gt(removed_db(&scene, learned_s, duration(&scene)), _i < VARIANTS ? 40 : 10);
}
END_TEST

START_TEST(loads_a_saved_path)
{
    const Scene scene = sparse_scene(voice(RATE, 0.6, 1), FIXTURE_LAG_S);
    const pid_t jalv = spawn("jalv -i -n quell -c adapt=0 -l \"$SOURCE\"/" FIXTURE);
    jack_rig_play(rig, "quell", &scene);
    stop(jalv);
    ck_assert_double_gt(removed_db(&scene, 0, 0.6), 30);
}
END_TEST

START_TEST(reports_the_latency)
{
    const Scene scene = room_scene(variant(MONO, RATE), 0.2, white_noise, 0);
    const pid_t jalv = spawn("jalv -i -n quell -c lookahead=10 urn:quell:mono");
    jack_rig_play(rig, "quell", &scene);
    jack_port_t* out = jack_port_by_name(rig.client, "quell:out");
    jack_latency_range_t capture;
    jack_latency_range_t playback; /* where jalv 1.6 puts it */
    jack_port_get_latency_range(out, JackCaptureLatency, &capture);
    jack_port_get_latency_range(out, JackPlaybackLatency, &playback);
    stop(jalv);
    ck_assert_uint_eq(capture.max + playback.max, 480);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_checked_fixture(tests, start_server, stop_server);
    tcase_add_loop_test(tests, cancels, 0, PLUGIN_FEEDBACK); /* which needs a loop */
    tcase_add_loop_test(tests, cancels, PLUGIN_HUM, PLUGIN_COUNT);
    tcase_add_test(tests, loads_a_saved_path);
    tcase_add_test(tests, reports_the_latency);
    return "jalv";
}
