/* The schedule. Each hop's work is spread over its ticks, in a fixed order:
 *
 *   first tick   analyse the microphones, and share out the time for learning among the sources
 *   in turns     one microphone's leaks are analysed and tested, and learn
 *   any tick     as time allows, the leak that has learned most publishes its path
 *
 * Each leak has a P of its own, for the outputs that they are fed are independent. So the cost goes
 * as the number of leaks, and a leak sleeps while either of its microphones is silent. */
#include "dsp/adapt/leaks/network.h"

#include "dsp/adapt/leaks/leak.h"

/* What there is time for. The sources share so many groups of bands in each hop, which learn in all
 * their leaks: the first number over that of the microphones, and at least the second. */
static const float LEARNERS = 48;
static const float FEWEST_LEARNERS = 12;
static const double TENDED_PER_S = 12; /* leaks, for each microphone */

enum {
    FACTOR_HOPS = 3 * MAX_STAGE_CHANNELS, /* in which a usual spectrum hardly changes */
};

struct LeakNetwork {
    Layout layout;
    Workshop workshop;
    Microphone* microphones; /* [primaries] */
    Leak* leaks;             /* [primaries][references] */
    Leak* end;               /* of those */
    Branches branches;
    Spectra error;   /* E, of the microphone whose turn it is */
    float* zeros;    /* [capacity], the path of a leak that is not proven */
    double leisure;  /* leaks that there is time to tend */
    uint32_t serial; /* changes with the paths */
};

static Leak* leaks_into(const LeakNetwork* self, uint32_t microphone)
{
    return self->leaks + microphone * self->layout.references;
}

static void make_leaks_from(LeakNetwork* self, Arena* arena, uint32_t j)
{
    const Microphone* source = &self->microphones[j];
    LeakFilter filter = {0};
    for (uint32_t r = 0; !arena->failed && r < self->layout.references; ++r) {
        const uint32_t i = r + (r >= j);
        const uint32_t phase = j * PARTITION / TICK / self->layout.primaries * TICK;
        filter = r == 0 ? leak_filter_make(arena, &self->workshop, &source->output, i, phase)
                        : leak_filter_make_beside(arena, &filter, i);
        leak_init(leaks_into(self, i) + j - (j > i), arena, source, &self->microphones[i], &filter);
    }
}

LeakNetwork* leak_network_new(Arena* arena, const Layout* layout, uint32_t capacity, Isa isa)
{
    const uint32_t count = layout->primaries * layout->references;
    LeakNetwork* self = ARENA_NEW(arena, LeakNetwork, 1);
    Microphone* microphones = ARENA_NEW(arena, Microphone, layout->primaries);
    Leak* leaks = ARENA_NEW(arena, Leak, count);
    if (arena->failed) {
        return NULL;
    }
    *self = (LeakNetwork){.layout = *layout,
                          .workshop = workshop_make(arena, layout->rate, capacity, isa),
                          .microphones = microphones,
                          .leaks = leaks,
                          .end = leaks + count,
                          .zeros = ARENA_NEW(arena, float, capacity)};
    for (uint32_t i = 0; i < layout->primaries; ++i) {
        microphone_init(&microphones[i], arena, &self->workshop);
    }
    for (uint32_t j = 0; j < layout->primaries; ++j) {
        make_leaks_from(self, arena, j);
    }
    return self;
}

static Fan* fan_of(LeakNetwork* self, const Leak* leak)
{
    return &self->branches.from[leak->source - self->microphones];
}

void leak_network_restart(LeakNetwork* self, const Path* paths)
{
    const uint32_t length = min_u32(paths->length, self->workshop.capacity);
    for (uint32_t i = 0; i < self->layout.primaries; ++i) {
        microphone_restart(&self->microphones[i]);
    }
    for (uint32_t i = 0; i < self->layout.primaries; ++i) {
        for (uint32_t r = 0; r < self->layout.references; ++r) {
            leak_restart(leaks_into(self, i) + r, paths->taps[i][r], length);
        }
    }
    self->leisure = 0;
    ++self->serial;
}

void leak_network_forget(LeakNetwork* self)
{
    for (Leak* leak = self->leaks; leak < self->end; ++leak) {
        leak_forget(leak);
    }
    ++self->serial;
}

static void follow_order(LeakNetwork* self, uint32_t order)
{
    if (order != self->workshop.geometry.order) {
        workshop_set_order(&self->workshop, order);
        for (Leak* leak = self->leaks; leak < self->end; ++leak) {
            leak->started = false;
        }
    }
}

/* Waking takes time, so one leak does in a tick. */
static void follow_silence(LeakNetwork* self)
{
    bool woken = false;
    for (Leak* leak = self->leaks; leak < self->end; ++leak) {
        const bool idle = microphone_is_idle(leak->source) || microphone_is_idle(leak->target);
        if (idle && leak->filter.awake) {
            leak_filter_sleep(&leak->filter, fan_of(self, leak));
        } else if (!idle && !leak->filter.awake && !woken) {
            leak_filter_wake(&leak->filter);
            woken = true;
        }
    }
}

Branches* leak_network_begin_tick(LeakNetwork* self, uint64_t time, uint32_t order)
{
    follow_order(self, order);
    follow_silence(self);
    for (uint32_t i = 0; i < self->layout.primaries; ++i) {
        self->branches.from[i].live = false;
    }
    for (Leak* leak = self->leaks; leak < self->end; ++leak) {
        if (leak->filter.awake) {
            const float gain = leak->target->muted ? 0 : leak_gain(leak);
            leak_filter_begin_tick(&leak->filter, time, gain, fan_of(self, leak));
            fan_of(self, leak)->live = true;
        }
    }
    return &self->branches;
}

uint32_t leak_network_lookahead(const LeakNetwork* self)
{
    return self->workshop.causal.lead + TICK;
}

void leak_network_look_ahead(LeakNetwork* self, uint32_t primary, uint64_t time, float sum[TICK])
{
    for (uint32_t n = 0; sum && n < TICK; ++n) {
        sum[n] = 0;
    }
    for (Leak* leak = leaks_into(self, primary); leak < leaks_into(self, primary + 1); ++leak) {
        LeakFilter* filter = &leak->filter;
        if (sum && filter->awake) {
            precursor_add(&filter->precursor, history_end(filter->source),
                          time + PARTITION / 2 + filter->phase, filter->gain, sum);
        } else {
            precursor_stop(&filter->precursor);
        }
    }
}

static void record(LeakNetwork* self, uint32_t i, const float input[TICK])
{
    float estimate[TICK] = {0};
    for (Leak* leak = leaks_into(self, i); leak < leaks_into(self, i + 1); ++leak) {
        if (leak->filter.awake) {
            leak_filter_end_tick(&leak->filter, fan_of(self, leak), leak_gain(leak), estimate);
        }
    }
    microphone_record(&self->microphones[i], input, self->branches.from[i].output, estimate);
}

static void begin_hop(LeakNetwork* self, uint64_t hop)
{
    Microphone* sounding[MAX_STAGE_CHANNELS];
    uint32_t count = 0;
    BandValues everyone = {0};
    for (uint32_t i = 0; i < self->layout.primaries; ++i) {
        if (!microphone_is_idle(&self->microphones[i])) {
            sounding[count] = &self->microphones[i];
            microphone_analyse(sounding[count++], &everyone);
        }
    }
    Geometry geometry = self->workshop.geometry;
    const float learners = fmaxf(LEARNERS / (float)max_u32(count, 1), FEWEST_LEARNERS);
    float shares = 1e-9F;
    for (uint32_t j = 0; j < count; ++j) {
        dominance_weigh(&sounding[j]->dominance, &geometry, &everyone);
        shares += sounding[j]->dominance.mean_share;
    }
    for (uint32_t j = 0; j < count; ++j) {
        const float groups = learners * sounding[j]->dominance.mean_share / shares;
        geometry.learners = min_u32(geometry.groups, (uint32_t)ceilf(groups));
        partial_update_choose(&sounding[j]->selection, &geometry, sounding[j]->line, false);
    }
    if (hop % FACTOR_HOPS < count) {
        microphone_factor(sounding[hop % FACTOR_HOPS]);
    }
}

static void take_turn(LeakNetwork* self, uint32_t i, uint32_t elapsed, bool learning)
{
    self->error = self->microphones[i].heard;
    for (Leak* leak = leaks_into(self, i); leak < leaks_into(self, i + 1); ++leak) {
        if (leak->filter.awake) {
            leak_filter_analyse(&leak->filter, elapsed, leak_gain(leak), &self->error);
        }
    }
    microphone_follow_noise(&self->microphones[i], self->error.at[0]);
    for (Leak* leak = leaks_into(self, i); leak < leaks_into(self, i + 1); ++leak) {
        const bool proven = leak->control.proven;
        if (leak->filter.awake) {
            leak_hop(leak, &self->error, learning);
        }
        self->serial += proven != leak->control.proven;
    }
}

static Leak* neediest(const LeakNetwork* self)
{
    Leak* chosen = NULL;
    uint32_t most = 0;
    for (Leak* leak = self->leaks; leak < self->end; ++leak) {
        const uint32_t urgency = leak_urgency(leak);
        chosen = urgency > most ? leak : chosen;
        most = max_u32(most, urgency);
    }
    return chosen;
}

static void tend(LeakNetwork* self)
{
    self->leisure =
        fmin(self->leisure, 1) + TENDED_PER_S * self->layout.primaries * TICK / self->layout.rate;
    while (self->leisure >= 1) {
        Leak* leak = neediest(self);
        if (!leak) {
            return;
        }
        self->serial += leak->control.proven;
        leak_tend(leak);
        self->leisure -= 1;
    }
}

void leak_network_end_tick(LeakNetwork* self, const Span* tick, bool learning)
{
    const uint32_t hop = self->workshop.geometry.hop;
    const uint32_t elapsed = (uint32_t)(tick->time % hop);
    const uint32_t count = self->layout.primaries;
    for (uint32_t i = 0; i < count; ++i) {
        record(self, i, tick->primary[i]);
    }
    if (elapsed == 0) {
        begin_hop(self, tick->time / hop);
    }
    for (uint32_t i = elapsed * count / hop; i < (elapsed + TICK) * count / hop; ++i) {
        if (!microphone_is_idle(&self->microphones[i])) {
            take_turn(self, i, elapsed, learning);
        }
    }
    if (learning) {
        tend(self);
    }
}

Path leak_network_paths(const LeakNetwork* self)
{
    Path paths = {.rate = self->layout.rate};
    for (uint32_t i = 0; i < self->layout.primaries; ++i) {
        for (uint32_t r = 0; r < self->layout.references; ++r) {
            const Leak* leak = leaks_into(self, i) + r;
            const Convolver* convolver = leak->filter.convolver;
            const bool proven = leak->control.proven;
            paths.taps[i][r] = proven ? convolver_taps(convolver, 0, 0) : self->zeros;
            paths.length = max_u32(paths.length, proven ? convolver_length(convolver) : 0);
        }
    }
    return paths;
}

uint32_t leak_network_serial(const LeakNetwork* self)
{
    return self->serial;
}

double leak_network_level(const LeakNetwork* self, uint32_t primary, uint32_t reference)
{
    return leak_level(leaks_into(self, primary) + reference);
}
