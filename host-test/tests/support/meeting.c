#include "host-test/tests/support/meeting.h"

#include <math.h>

static const double HISS_DB = -60;
static const double FADE_S = 0.02;

Signal voice_in_turn(double rate, double seconds, uint32_t seat, uint32_t count, double turn_s)
{
    const Signal x = voice(rate, seconds, 1 + seat);
    for (size_t n = 0; n < x.frames; ++n) {
        const double into = fmod((double)n / rate + (count - seat) * turn_s, count * turn_s);
        x.samples[n] *= (float)clamp(fmin(into, turn_s * 4 / 3 - into) / FADE_S, 0, 1);
    }
    return x;
}

Signal leak_between(double rate, double room_s, uint32_t from, uint32_t into)
{
    return delayed(room(rate, room_s, 1 + MAX_MICROPHONES * from + into),
                   0.0005 * ((from + 2 * into) % 5));
}

Meeting meeting_of(const Signal sources[], uint32_t count, double room_s, double leak_db)
{
    const double rate = sources[0].rate;
    const double seconds = (double)sources[0].frames / rate;
    Meeting meeting = {.count = count};
    for (uint32_t i = 0; i < count; ++i) {
        meeting.own[i] = mixed(sources[i], scaled(white_noise(rate, seconds, 100 + i), HISS_DB));
        meeting.bleed[i] = silence(rate, seconds);
        for (uint32_t r = 0; r + 1 < count; ++r) {
            const uint32_t j = bleed_source(i, r);
            const Signal leak = scaled(leak_between(rate, room_s, j, i), leak_db);
            meeting.bleed[i] = mixed(meeting.bleed[i], convolved(sources[j], leak));
        }
    }
    meeting_mix(&meeting);
    return meeting;
}

void meeting_mix(Meeting* meeting)
{
    for (uint32_t i = 0; i < meeting->count; ++i) {
        meeting->in[i] = mixed(meeting->own[i], meeting->bleed[i]);
        meeting->out[i] = scaled(meeting->in[i], -INFINITY);
    }
}

void meeting_play(const Meeting* meeting, Debleeder* job, size_t first, size_t end)
{
    const float* in[MAX_MICROPHONES] = {0};
    float* out[MAX_MICROPHONES] = {0};
    for (uint32_t i = 0; i < meeting->count; ++i) {
        in[i] = meeting->in[i].samples + first;
        out[i] = meeting->out[i].samples + first;
    }
    debleeder_process(job, in, out, (uint32_t)(end - first));
}

static double least_above_error(const Meeting* meeting, const Signal parts[], double from,
                                double to)
{
    double least = INFINITY;
    for (uint32_t i = 0; i < meeting->count; ++i) {
        const double above = above_error_db(parts[i], meeting->out[i], meeting->own[i], from, to);
        least = isnan(above) || above < least ? above : least;
    }
    return least;
}

double meeting_removed_db(const Meeting* meeting, double from, double to)
{
    return least_above_error(meeting, meeting->bleed, from, to);
}

double meeting_intact_db(const Meeting* meeting, double from, double to)
{
    return least_above_error(meeting, meeting->own, from, to);
}
