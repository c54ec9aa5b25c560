/* People at a table, a microphone each, and the bleed job run on them. */
#pragma once

#include "dsp/jobs/bleed.h"
#include "host-test/tests/support/signals.h"

/* Microphone i holds own[i] + bleed[i]. */
typedef struct {
    uint32_t count;
    Signal own[MAX_MICROPHONES], bleed[MAX_MICROPHONES];
    Signal in[MAX_MICROPHONES], out[MAX_MICROPHONES];
} Meeting;

/* The voice of seat `seat` of `count`, who speaks for `turn_s` in each round, and a third of that
 * into the next one's turn. */
Signal voice_in_turn(double rate, double seconds, uint32_t seat, uint32_t count, double turn_s);

/* The path from one seat to another's microphone: a room that rings for `room_s`. */
Signal leak_between(double rate, double room_s, uint32_t from, uint32_t into);

/* Each source is dry in its own microphone, over a faint hiss, and `leak_db` in the others. */
Meeting meeting_of(const Signal sources[], uint32_t count, double room_s, double leak_db);

/* Makes `in` and `out` anew, after a change to `own` or `bleed`. */
void meeting_mix(Meeting* meeting);

/* Runs the frames [first, end) through the job in one block. */
void meeting_play(const Meeting* meeting, Debleeder* job, size_t first, size_t end);

/* The least of all microphones, between two times: their bleed over their error, in dB. */
double meeting_removed_db(const Meeting* meeting, double from, double to);

/* The same of their own sound over their error. */
double meeting_intact_db(const Meeting* meeting, double from, double to);
