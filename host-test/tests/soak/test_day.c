/* A day of audio through each job: one programme of three minutes, again and again, so
 * that every hour has the same work to do. $QUELL_SOAK_HOURS gives the length, and
 * $QUELL_SOAK_JOBS the jobs. */
#include "host-test/tests/bundle/support/jobs.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    RATE = 48000,
    LAPS_AN_HOUR = 20,
    FIRST_SILENT_LAP = 10, /* of each hour: there is nothing to remove for nine minutes */
    SILENT_LAPS = 3,
};

/* The programme, in seconds. It ends between hops, so that no two laps meet the engine alike. Each
 * new lap is a new room and volume, and takes back the drift as a dropped buffer does. */
static const double TALKER_FROM = 30, TALKER_TO = 110;
static const double MOVED_AT = 60;
static const double PAUSE_FROM = 90, PAUSE_TO = 120; /* of the reference */
static const double MUTED_FROM = 115, MUTED_TO = 130;
static const double LOUDER_AT = 150;
static const double LAP_S = 180.001;

static const double LAG_S = 0.15;
static const double DRIFT_PPM = 80;

/* Cancellation is measured in the seconds before each of these. */
static const double CHECKPOINTS[] = {30, 60, 90, 150, 180};
static const double MEASURED_S = 10;

static const double ALLOWED_LOSS_DB = 1; /* of any later hour against the first */

static Signal muted(Signal x, double from, double to)
{
    const Signal part = excerpt(x, from, to);
    memset(part.samples, 0, part.frames * sizeof(float));
    return x;
}

static Signal hiss(void)
{
    return scaled(white_noise(RATE, LAP_S, 5), -60);
}

static Signal talker(void)
{
    return muted(muted(voice(RATE, LAP_S, 4), 0, TALKER_FROM), TALKER_TO, LAP_S);
}

static Scene echo_programme(void)
{
    const Signal reference = muted(voice(RATE, LAP_S, 1), PAUSE_FROM, PAUSE_TO);
    const Signal before = convolved(reference, room(RATE, 0.3, 2));
    const Signal after = convolved(reference, room(RATE, 0.25, 3));
    const Signal heard = spliced(before, spliced(after, scaled(after, 6), LOUDER_AT), MOVED_AT);
    const Signal echo = drifted(delayed(heard, LAG_S), DRIFT_PPM);
    const Signal wanted = mixed(talker(), hiss());
    return mono_scene(reference, muted(echo, MUTED_FROM, MUTED_TO),
                      muted(wanted, MUTED_FROM, MUTED_TO));
}

/* Two people, who overlap for most of the lap. One pauses, and then the other's microphone is
 * muted. */
static Scene bleed_programme(void)
{
    const Signal voices[] = {muted(voice(RATE, LAP_S, 1), PAUSE_FROM, PAUSE_TO),
                             voice(RATE, LAP_S, 4)};
    const Scene scene = table_scene(voices, 2, 0.25);
    muted(scene.primary[1], MUTED_FROM, MUTED_TO);
    return scene;
}

static Scene feedback_programme(void)
{
    return loop_scene(mixed(muted(voice(RATE, LAP_S, 1), PAUSE_FROM, PAUSE_TO), hiss()), 6);
}

/* The supply wanders, its hum grows, and its phase jumps with each lap. */
static Scene hum_programme(void)
{
    const Signal buzz = scaled(mains_buzz(RATE, LAP_S, 50, 0.03), -16);
    return hum_scene(muted(spliced(buzz, scaled(buzz, 6), LOUDER_AT), MUTED_FROM, MUTED_TO),
                     muted(mixed(talker(), hiss()), MUTED_FROM, MUTED_TO));
}

typedef struct {
    const char* name;
    Scene (*programme)(void);
    double least_db; /* of any lap */
} Soak;

static const Soak SOAKS[JOBS] = {{"echo", echo_programme, 20},
                                 {"bleed", bleed_programme, 15},
                                 {"feedback", feedback_programme, 10},
                                 {"hum", hum_programme, 20}};

/* Returns the mean of what is removed at the checkpoints. */
static double play_lap(Instance* instance, const Scene* scene)
{
    const size_t count = sizeof CHECKPOINTS / sizeof *CHECKPOINTS;
    play(instance, scene, 0, LAP_S);
    ck_assert_double_lt(largest(scene->out[0]), 4 * largest(scene->primary[0]));
    double sum = 0;
    for (size_t i = 0; i < count; ++i) {
        sum += removed_db(scene, CHECKPOINTS[i] - MEASURED_S, CHECKPOINTS[i]);
    }
    return sum / (double)count;
}

/* Plays laps, prints a line on them, and returns their mean. */
static double play_stretch(const Soak* soak, Instance* instance, const Scene* scene, int first,
                           int count)
{
    Scene quiet = *scene;
    quiet.loop_gain = 0;
    quiet.reference[0] = quiet.primary[1] = (Signal){0};
    quiet.primary[0] = scene->wanted[0];
    double sum = 0;
    double worst = INFINITY;
    int measured = 0;
    for (int lap = first; lap < first + count; ++lap) {
        const int silent_for = lap % LAPS_AN_HOUR - FIRST_SILENT_LAP;
        if (silent_for >= 0 && silent_for < SILENT_LAPS) {
            play(instance, &quiet, 0, LAP_S);
            continue;
        }
        const double removed = play_lap(instance, scene);
        sum += removed;
        worst = fmin(worst, removed);
        ++measured;
    }
    printf("%s to %5.2f h: %.1f dB removed, %.1f in the worst lap\n", soak->name,
           (double)(first + count) / LAPS_AN_HOUR, sum / measured, worst);
    fflush(stdout);
    ck_assert_double_gt(worst, soak->least_db);
    return sum / measured;
}

/* A run of less than two hours is judged by halves. A counter that wrapped, or a sum that lost its
 * precision, would show as a bad lap. */
START_TEST(every_hour_cancels_as_well_as_the_first)
{
    const char* hours = getenv("QUELL_SOAK_HOURS");
    const double laps = hours ? strtod(hours, NULL) * LAPS_AN_HOUR : 0;
    ck_assert_msg(laps >= 2 && laps <= 1000 * LAPS_AN_HOUR, "the hours must be from 0.1 to 1000");
    const int stretch = (int)fmin(LAPS_AN_HOUR, laps / 2);
    const Scene scene = SOAKS[_i].programme();
    Instance* instance = make_plugin(plugin_id(&scene), RATE, NULL);
    instance_activate(instance);
    const double first = play_stretch(&SOAKS[_i], instance, &scene, 0, stretch);
    for (int lap = stretch; lap + stretch <= laps; lap += stretch) {
        const double later = play_stretch(&SOAKS[_i], instance, &scene, lap, stretch);
        ck_assert_double_gt(later, first - ALLOWED_LOSS_DB);
    }
    instance_free(instance);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_set_timeout(tests, 0);
    const char* jobs = getenv("QUELL_SOAK_JOBS");
    for (int job = 0; job < JOBS; ++job) {
        if (!jobs || strstr(jobs, SOAKS[job].name)) {
            tcase_add_loop_test(tests, every_hour_cancels_as_well_as_the_first, job, job + 1);
        }
    }
    return "soak";
}
