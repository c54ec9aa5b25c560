/* Hands models from one thread to another, with neither ever waiting: a triple buffer.
 *
 * The sender owns one slot and the receiver another. Each swaps its own for the third, which lies
 * between them. A model that is not collected is replaced by the next. */
#pragma once

#include "dsp/base/arena.h"
#include "plugin/state/model.h"

#include <stdatomic.h>

typedef struct {
    Model model;
    uint32_t stamp; /* the sender's, to tell how recent the model is */
    bool furnished; /* it has room for taps */
} Letter;

typedef struct {
    Layout layout;
    uint32_t max_taps;
    Letter slots[3];
    unsigned draft;      /* the sender's slot */
    unsigned sent;       /* the slot that the sender last gave up */
    unsigned received;   /* the receiver's slot */
    atomic_uint between; /* the third slot, and whether it is still to be collected */
} Mailbox;

/* Every slot starts with an empty model, and with no room for taps. */
void mailbox_init(Mailbox* mailbox, const Layout* layout, uint32_t max_taps);

/* Gives that room to every slot at set-up, or to the draft before it is written. They allocate,
 * and return false if memory runs out. */
bool mailbox_furnish_all(Mailbox* mailbox, Arena* arena);
bool mailbox_furnish_draft(Mailbox* mailbox, Arena* arena);

/* For the sender. Writing copies `model` into the draft, with the taps of the primaries from
 * `first` up to `end`. */
void mailbox_write(Mailbox* mailbox, const Model* model, uint32_t first, uint32_t end);
void mailbox_send(Mailbox* mailbox, uint32_t stamp);
const Letter* mailbox_last_sent(const Mailbox* mailbox);

/* For the receiver. Collecting returns whether anything new had come. */
bool mailbox_collect(Mailbox* mailbox);
const Letter* mailbox_last_collected(const Mailbox* mailbox);
