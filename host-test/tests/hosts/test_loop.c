/* Feedback in a real loop: on a JACK server, the output returns to the input through jconvolver. */
#include "host-test/demo/stage_room.h"
#include "host-test/tests/bundle/support/jack_rig.h"
#include "host-test/tests/bundle/support/jobs.h"
#include "host-test/tests/bundle/support/programs.h"

#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <time.h>

static const double RATE = 48000;
static const double SECONDS = 20;
static const double SETTLED_S = 12;
static const double OVER_DB = 10; /* past the howling point, from the first frame */

enum {
    PERIOD = 256 /* frames */
};

static void wire(JackRig rig, const char* from, const char* to)
{
    for (int tries = 0; jack_connect(rig.client, from, to) != 0; ++tries) {
        ck_assert_msg(tries < 600, "cannot connect %s to %s", from, to);
        nanosleep(&(struct timespec){.tv_nsec = 50000000}, NULL);
    }
}

/* Has someone talk, with `program` as the client between microphone and loudspeaker. */
static Scene talk_through(const char* program)
{
    const JackRig rig = jack_rig_start(RATE);
    ck_assert_int_eq(jack_set_buffer_size(rig.client, PERIOD), 0);
    const Signal path = scaled(stage_room(RATE), OVER_DB);
    write_sound("room.wav", &path, 1);
    shell("printf '%%s\\n' '/convolver/new 1 1 %d %zu' '/input/name 1 speaker' '/output/name 1 "
          "microphone' '/impulse/read 1 1 1 0 0 0 1 room.wav' > room.conf",
          PERIOD, path.frames);
    const pid_t programs[] = {spawn("%s", program), spawn("jconvolver -N room room.conf")};
    wire(rig, "quell:out", "room:speaker");
    wire(rig, "room:microphone", "quell:in");

    const Signal hiss = scaled(white_noise(RATE, SECONDS, 2), -50);
    const Scene scene = replay(loop_scene(mixed(voice(RATE, SECONDS, 1), hiss), OVER_DB));
    jack_rig_play(rig, "quell", &scene);
    kill(programs[1], SIGINT); /* on any other signal it dies, and the server waits for it */
    ck_assert_int_eq(waitpid(programs[1], NULL, 0), programs[1]);
    stop(programs[0]);
    jack_rig_stop(rig);
    return scene;
}

/* By how much the output is louder than the talker. */
static double excess_db(const Scene* scene, double from, double to)
{
    return level_db(scene->out[0], from, to) - level_db(scene->wanted[0], from, to);
}

/* A bypassed hum plugin is a plain wire. */
START_TEST(the_bare_loop_howls)
{
    const Scene scene = talk_through("jalv -i -n quell -c enabled=0 urn:quell:hum");
    ck_assert_double_gt(largest(excerpt(scene.out[0], 0, 3)), 10);
}
END_TEST

START_TEST(it_is_switched_on_into_that_and_comes_up_to_full_gain)
{
    const char* const programs[] = {"jalv -i -n quell urn:quell:feedback",
                                    "\"$QUELL_PACKAGES\"/quell jack --plugin feedback"};
    const Scene scene = talk_through(programs[_i]);
    double loudest_db = -INFINITY;
    for (int second = 0; second < SECONDS; ++second) {
        loudest_db = fmax(loudest_db, excess_db(&scene, second, second + 1));
    }
    const double settled_db = excess_db(&scene, SETTLED_S, SECONDS);
    fprintf(stderr, "%s: %+.1f dB in the loudest second, %+.1f dB once settled\n", programs[_i],
            loudest_db, settled_db);
    ck_assert_double_lt(loudest_db, 6);
    ck_assert_double_eq_tol(settled_db, 0, 1);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, the_bare_loop_howls);
    tcase_add_loop_test(tests, it_is_switched_on_into_that_and_comes_up_to_full_gain, 0, 2);
    return "a real loop";
}
