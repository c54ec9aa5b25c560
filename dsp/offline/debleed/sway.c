/* A head moves the sound by far less than a hop, and such a delay only turns each band's phase. */
#include "dsp/offline/debleed/sway.h"

#include "dsp/base/numbers.h"

enum {
    TASK_FRAMES = 64,
};

static const double LARGEST_LEVEL = 5; /* nepers */

typedef struct {
    const Problem* problem;
    const Timing *timing, *level;
    const Subbands* voice;
} Swaying;

/* The factors of one frame: those of a group's bands, and the turn from one group to the next. */
typedef struct {
    ComplexLanes bands;
    float re, im;
} Rotation;

static Rotation turn_at(const Swaying* pass, int64_t frame)
{
    const uint32_t hop = pass->problem->transforms->geometry.hop;
    const double place = (double)frame * hop;
    const double angle = M_PI / hop * timing_offset(pass->timing, place);
    const double step[2] = {cos(angle), sin(angle)};
    double re = exp(fmin(timing_offset(pass->level, place), LARGEST_LEVEL));
    double im = 0;
    Rotation turn = {.re = (float)cos(LANES * angle), .im = (float)sin(LANES * angle)};
    for (int lane = 0; lane < LANES; ++lane) {
        turn.bands.re[lane] = (float)re;
        turn.bands.im[lane] = (float)im;
        const double next = re * step[0] - im * step[1];
        im = re * step[1] + im * step[0];
        re = next;
    }
    return turn;
}

/* Returns the turned group, and goes on to the next. */
static ComplexLanes turn_group(Rotation* turn, ComplexLanes x)
{
    const Rotation now = *turn;
    ComplexLanes y;
    for (int lane = 0; lane < LANES; ++lane) {
        const float re = now.bands.re[lane];
        const float im = now.bands.im[lane];
        y.re[lane] = re * x.re[lane] - im * x.im[lane];
        y.im[lane] = re * x.im[lane] + im * x.re[lane];
        turn->bands.re[lane] = re * now.re - im * now.im;
        turn->bands.im[lane] = re * now.im + im * now.re;
    }
    return y;
}

static void turn_part(void* context, uint32_t index, uint32_t thread)
{
    (void)thread;
    const Swaying* pass = context;
    const Subbands* input = &pass->problem->input;
    const Range part = part_of((Range){0, input->frames}, TASK_FRAMES, index);
    Rotation turns[TASK_FRAMES];
    for (int64_t t = part.first; t < part.end; ++t) {
        turns[t - part.first] = turn_at(pass, t);
    }
    for (uint32_t g = 0; g < input->groups; ++g) {
        for (int64_t t = part.first; t < part.end; ++t) {
            *subbands_at(input, g, t) =
                turn_group(&turns[t - part.first], *subbands_at(pass->voice, g, t));
        }
    }
}

void sway_apply(const Problem* problem, const Timing* timing, const Timing* level,
                const Subbands* voice)
{
    work_share(problem->work, turn_part, &(Swaying){problem, timing, level, voice},
               divide_up(problem->input.frames, TASK_FRAMES));
}
