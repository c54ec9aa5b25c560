/* Who leaks into whom, and how the files line up: for people, for programs and as a picture. */
#pragma once

#include "host-test/cli/debleed/reel.h"
#include "host-test/cli/text/text.h"

/* Where a microphone is found. */
typedef struct {
    const Reel* reel;
    uint32_t pick;
} Seat;

typedef struct {
    const Reel* reels;
    uint32_t reel_count;
    Seat seats[DEBLEED_MAX_MICROPHONES];
    uint32_t count;
    DebleedFindings findings;
    Warnings warnings;
} Account;

/* Such as "host.wav", "pair.wav channel 2" or "channel 3". It can be printed. */
Text account_name(const Account* self, uint32_t microphone);

static inline const Levels* account_levels(const Account* self, uint32_t microphone)
{
    return &self->seats[microphone].reel->levels[self->seats[microphone].pick];
}

/* Fills the warnings. */
void account_warn(Account* self);

void account_print(const Account* self);
bool account_print_json(const Account* self, Error* error);
bool account_plot(const Account* self, Output* output, Error* error);
