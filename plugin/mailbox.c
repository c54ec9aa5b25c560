#include "plugin/mailbox.h"

#include <string.h>

enum {
    UNCOLLECTED = 4 /* a flag above the slot's index */
};

void mailbox_init(Mailbox* mailbox, const Layout* layout, Arena* arena)
{
    *mailbox = (Mailbox){.layout = *layout, .draft = 0, .sent = 1, .between = 1, .received = 2};
    for (int i = 0; i < 3; ++i) {
        Path* path = &mailbox->slots[i].path;
        path->rate = layout->rate;
        for (uint32_t p = 0; p < layout->primaries; ++p) {
            for (uint32_t r = 0; r < layout->references; ++r) {
                path->taps[p][r] = ARENA_NEW(arena, float, layout_max_order(layout));
            }
        }
    }
}

static void copy_path(const Layout* layout, const Path* from, Path* to)
{
    to->delay = from->delay;
    to->drift = from->drift;
    to->length = from->length;
    memcpy(to->curve, from->curve, sizeof to->curve);
    for (uint32_t p = 0; from->length > 0 && p < layout->primaries; ++p) {
        for (uint32_t r = 0; r < layout->references; ++r) {
            memcpy(to->taps[p][r], from->taps[p][r], sizeof(float) * from->length);
        }
    }
}

void mailbox_send(Mailbox* mailbox, const Path* path, uint32_t stamp)
{
    Letter* letter = &mailbox->slots[mailbox->draft];
    copy_path(&mailbox->layout, path ? path : &(Path){0}, &letter->path);
    letter->stamp = stamp;
    mailbox->sent = mailbox->draft;
    mailbox->draft = atomic_exchange(&mailbox->between, mailbox->sent | UNCOLLECTED) % UNCOLLECTED;
}

/* The receiver may hold this slot by now, but only the sender ever writes. */
const Letter* mailbox_last_sent(const Mailbox* mailbox)
{
    return &mailbox->slots[mailbox->sent];
}

bool mailbox_collect(Mailbox* mailbox)
{
    if (!(atomic_load(&mailbox->between) & UNCOLLECTED)) {
        return false;
    }
    mailbox->received = atomic_exchange(&mailbox->between, mailbox->received) % UNCOLLECTED;
    return true;
}

const Letter* mailbox_last_collected(const Mailbox* mailbox)
{
    return &mailbox->slots[mailbox->received];
}
