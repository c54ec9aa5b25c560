#include "dsp/offline/debleed/schedule.h"

static const double MARGIN_S = 3; /* for the room's ringing, and the curves' ends */

static Range span_of(const Placement placements[], uint32_t count)
{
    Range span = {INT64_MAX, INT64_MIN};
    for (const Placement* p = placements; p != placements + count; ++p) {
        span.first = min_i64(span.first, p->stretches[0].frames.first);
        span.end = max_i64(span.end, p->stretches[p->count - 1].frames.end);
    }
    return span;
}

/* The frames from the first of `rest` to the next break of any recorder. */
static Range unbroken(const Placement placements[], uint32_t count, Range rest)
{
    for (const Placement* p = placements; p != placements + count; ++p) {
        for (uint32_t i = 0; i + 1 < p->count; ++i) {
            const int64_t end = p->stretches[i].frames.end;
            rest.end = end > rest.first ? min_i64(rest.end, end) : rest.end;
        }
    }
    return rest;
}

static void add_section(Schedule* self, Range section, Range span, int64_t share, int64_t margin)
{
    const uint32_t parts = parts_of(section, share);
    for (uint32_t i = 0; i < parts; ++i) {
        const Range written = {section.first + length_of(section) * i / parts,
                               section.first + length_of(section) * (i + 1) / parts};
        const Slot slot = {written, overlap(widened(written, margin), section),
                           (double)(written.end - span.first) / (double)length_of(span)};
        self->slots[self->count++] = slot;
        self->longest = max_i64(self->longest, length_of(slot.window));
    }
}

Schedule schedule_make(Arena* arena, const Placement placements[], uint32_t count, int64_t most,
                       double rate)
{
    const int64_t margin = (int64_t)(MARGIN_S * rate);
    const int64_t share = most - 2 * margin;
    const Range span = span_of(placements, count);
    size_t room = parts_of(span, share);
    for (uint32_t r = 0; r < count; ++r) {
        room += placements[r].count;
    }
    Schedule self = {.slots = ARENA_NEW(arena, Slot, room)};
    for (Range rest = span; self.slots && length_of(rest) > 0;) {
        const Range section = unbroken(placements, count, rest);
        add_section(&self, section, span, share, margin);
        rest.first = section.end;
    }
    return self;
}
