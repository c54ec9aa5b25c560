/* Hands paths from one thread to another, with neither ever waiting: a triple buffer.
 *
 * The sender owns one slot and the receiver another. Each swaps its own for the third, which lies
 * between them. A path that is not collected is replaced by the next. */
#pragma once

#include "dsp/base/arena.h"
#include "dsp/fir/path.h"

#include <stdatomic.h>

typedef struct {
    Path path;
    uint32_t stamp; /* the sender's, to tell how recent the path is */
} Letter;

typedef struct {
    Layout layout;
    Letter slots[3];
    unsigned draft;      /* the sender's slot */
    unsigned sent;       /* the slot that the sender last gave up */
    unsigned received;   /* the receiver's slot */
    atomic_uint between; /* the third slot, and whether it is still to be collected */
} Mailbox;

/* Every slot starts with an empty path. */
void mailbox_init(Mailbox* mailbox, const Layout* layout, Arena* arena);

/* For the sender. `path` is copied, and may be NULL for an empty one. */
void mailbox_send(Mailbox* mailbox, const Path* path, uint32_t stamp);
const Letter* mailbox_last_sent(const Mailbox* mailbox);

/* For the receiver. Collecting returns whether anything new had come. */
bool mailbox_collect(Mailbox* mailbox);
const Letter* mailbox_last_collected(const Mailbox* mailbox);
