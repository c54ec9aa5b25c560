#include "host-test/cli/debleed/account.h"

#include "host-test/cli/report/alignment.h"
#include "host-test/cli/report/summary.h"

enum {
    MOST_LEAKS_TOLD = 3, /* of one microphone */
};

/* Sound may take this long from one microphone to another, and heads move. */
static const double LEAST_SHIFT_S = 0.02;
static const double LEAST_DRIFT = 3e-6;

Text account_name(const Account* self, uint32_t microphone)
{
    const Seat* seat = &self->seats[microphone];
    const Source* source = &seat->reel->source;
    const bool several = self->reel_count > 1;
    Text name;
    snprintf(name.bytes, sizeof name.bytes,
             several && source->info.channels == 1 ? "%.4000s"
             : several                             ? "%.4000s channel %u"
                                                   : "%.0schannel %u",
             base_name(source->name), source->picks[seat->pick] + 1);
    return text_printable(name.bytes);
}

/* Whether any of the reel's microphones hears another, is heard in one, or is another's twin. */
static bool is_in_touch(const Account* self, const Reel* reel)
{
    bool touch = false;
    for (uint32_t into = 0; into < self->count; ++into) {
        for (uint32_t from = 0; from < self->count; ++from) {
            const LeakFindings* leak = &self->findings.leaks[into][from];
            touch |= (leak->heard || leak->twins) &&
                     (self->seats[into].reel == reel) != (self->seats[from].reel == reel);
        }
    }
    return touch;
}

void account_warn(Account* self)
{
    bool changed = false;
    for (const Reel* reel = self->reels; reel != self->reels + self->reel_count; ++reel) {
        source_warn(&reel->source, &self->warnings);
        results_warn(&reel->results, &self->warnings);
        changed |= reel->changed;
    }
    if (!changed) {
        WARN(&self->warnings, "no-bleed",
             "nothing was removed: no microphone is heard in another; each needs a source of its "
             "own, and some seconds in common with the rest");
    }
    for (uint32_t r = 0; changed && self->reel_count > 1 && r < self->reel_count; ++r) {
        if (!is_in_touch(self, &self->reels[r])) {
            WARN(&self->warnings, "no-match",
                 "'%s' has no sound in common with the other files: check that it is of the same "
                 "take",
                 self->reels[r].source.name);
        }
    }
}

static void print_placement(const Account* self, uint32_t index)
{
    const RecorderFindings* found = &self->findings.recorders[index];
    const Text name = text_printable(base_name(self->reels[index].source.name));
    const Text leader = text_printable(base_name(self->reels[self->findings.leader].source.name));
    if (fabs(found->start_s) < LEAST_SHIFT_S) {
        printf("%s starts with %s", name.bytes, leader.bytes);
    } else {
        printf("%s starts %s %s %s", name.bytes, time_in_words(found->start_s).text,
               found->start_s > 0 ? "after" : "before", leader.bytes);
    }
    if (fabs(found->speed - 1) >= LEAST_DRIFT) {
        printf(", and its clock runs %s", drift_in_words(found->speed).text);
    }
    if (found->breaks > 0) {
        printf(". One of them breaks off %u time%s", found->breaks, plural(found->breaks));
    }
    printf(".\n");
}

/* The loudest leak that is not yet `told`, or the count if there is none. */
static uint32_t loudest_leak(const LeakFindings leaks[], uint32_t count, const bool told[])
{
    uint32_t loudest = count;
    for (uint32_t from = 0; from < count; ++from) {
        if (leaks[from].heard && !told[from] &&
            (loudest == count || leaks[from].before_db > leaks[loudest].before_db)) {
            loudest = from;
        }
    }
    return loudest;
}

static void print_leaks(const Account* self, uint32_t into)
{
    const LeakFindings* leaks = self->findings.leaks[into];
    bool told[DEBLEED_MAX_MICROPHONES] = {false};
    uint32_t heard = 0;
    for (uint32_t from; (from = loudest_leak(leaks, self->count, told)) < self->count; ++heard) {
        told[from] = true;
        if (heard < MOST_LEAKS_TOLD) {
            printf("  %4ld dB, now %4ld dB: %s\n", lround(leaks[from].before_db),
                   lround(leaks[from].after_db), account_name(self, from).bytes);
        }
    }
    if (heard > MOST_LEAKS_TOLD) {
        printf("  and %u more, fainter: --plot and --json show all\n", heard - MOST_LEAKS_TOLD);
    }
    if (heard == 0) {
        printf("  no other voice, and is unchanged\n");
    }
    for (uint32_t from = 0; from < self->count; ++from) {
        if (leaks[from].twins) {
            printf("  the same as %s, as in a stereo pair, which is kept\n",
                   account_name(self, from).bytes);
        }
    }
}

void account_print(const Account* self)
{
    for (uint32_t r = 0; r < self->reel_count; ++r) {
        summary_print_file(&self->reels[r].results.out);
    }
    for (uint32_t r = 0; r < self->reel_count; ++r) {
        if (r != self->findings.leader && is_in_touch(self, &self->reels[r])) {
            print_placement(self, r);
        }
    }
    for (uint32_t into = 0; into < self->count; ++into) {
        printf("%s hears\n", account_name(self, into).bytes);
        print_leaks(self, into);
    }
}
