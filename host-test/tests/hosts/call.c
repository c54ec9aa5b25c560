#include "host-test/tests/hosts/call.h"

#include <check.h>
#include <math.h>
#include <stdio.h>

static const double RATE = 48000;
static const double DEVICES_S = 0.15; /* through a sound card's output and input buffers */
static const double FAR_END_S = 8;
static const double ANSWER_S = 9;    /* when it begins */
static const double ANSWERED_S = 10; /* what is recorded of it for sure */
static const double CALL_S = 11;

Scene call_scene(uint32_t references)
{
    const Signal nothing = silence(RATE, CALL_S);
    Scene scene = room_scene((Layout){RATE, 1, references}, CALL_S, voice, -INFINITY);
    for (uint32_t r = 0; r < references; ++r) {
        scene.reference[r] = spliced(scene.reference[r], nothing, FAR_END_S);
    }
    scene.echo[0] = delayed(spliced(scene.echo[0], nothing, FAR_END_S), DEVICES_S);
    scene.wanted[0] = mixed(scene.wanted[0], delayed(voice(RATE, CALL_S, 7), ANSWER_S));
    scene.primary[0] = mixed(scene.echo[0], scene.wanted[0]);
    return scene;
}

/* The frame of `recording` at which `part` ends. */
static size_t find_end(Signal recording, Signal part)
{
    const Signal reversed = scaled(part, 0);
    for (size_t n = 0; n < part.frames; ++n) {
        reversed.samples[n] = part.samples[part.frames - 1 - n];
    }
    const Signal match = convolved(recording, reversed);
    size_t best = 0;
    for (size_t n = 0; n < match.frames; ++n) {
        best = match.samples[n] > match.samples[best] ? n : best;
    }
    return best + 1;
}

void align_call(Scene scene, Signal recording)
{
    const size_t end = frames_in(&scene, ANSWERED_S);
    const size_t found = find_end(recording, excerpt(scene.wanted[0], ANSWER_S, ANSWERED_S));
    for (size_t back = 1; back <= end && back <= found; ++back) {
        scene.out[0].samples[end - back] = recording.samples[found - back];
    }
}

void assert_clean_call(Scene scene, Signal recording)
{
    align_call(scene, recording);
    const double removed = removed_db(&scene, FAR_END_S - 2, FAR_END_S);
    const double intact =
        above_error_db(scene.wanted[0], scene.out[0], scene.wanted[0], ANSWER_S, ANSWERED_S);
    fprintf(stderr, "%.1f dB of echo removed, and the answer is %.0f dB above its error\n", removed,
            intact);
    ck_assert_double_gt(largest(excerpt(scene.out[0], FAR_END_S - 3, FAR_END_S - 2)), 0);
    ck_assert_double_gt(removed, 25);
    ck_assert_double_gt(intact, 30);
}
