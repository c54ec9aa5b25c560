#include "plugin/state/mailbox.h"

#include <string.h>

enum {
    UNCOLLECTED = 4 /* a flag above the slot's index */
};

void mailbox_init(Mailbox* mailbox, const Layout* layout, uint32_t max_taps)
{
    *mailbox = (Mailbox){*layout, max_taps, .draft = 0, .sent = 1, .between = 1, .received = 2};
    for (int i = 0; i < 3; ++i) {
        mailbox->slots[i].model.path.rate = layout->rate;
    }
}

static bool furnish(const Mailbox* mailbox, Letter* letter, Arena* arena)
{
    const Layout* layout = &mailbox->layout;
    const uint32_t paths = layout->primaries * layout->references;
    float* taps = letter->furnished ? NULL : ARENA_NEW(arena, float, paths * mailbox->max_taps);
    for (uint32_t i = 0; taps && i < paths; ++i) {
        letter->model.path.taps[i / layout->references][i % layout->references] =
            taps + i * mailbox->max_taps;
    }
    letter->furnished |= taps != NULL;
    return letter->furnished;
}

bool mailbox_furnish_all(Mailbox* mailbox, Arena* arena)
{
    bool good = true;
    for (int i = 0; good && i < 3; ++i) {
        good = furnish(mailbox, &mailbox->slots[i], arena);
    }
    return good;
}

bool mailbox_furnish_draft(Mailbox* mailbox, Arena* arena)
{
    return furnish(mailbox, &mailbox->slots[mailbox->draft], arena);
}

void mailbox_write(Mailbox* mailbox, const Model* model, uint32_t first, uint32_t end)
{
    Model* draft = &mailbox->slots[mailbox->draft].model;
    const Path* from = &model->path;
    Path* to = &draft->path;
    draft->hum = model->hum;
    to->delay = from->delay;
    to->drift = from->drift;
    to->length = min_u32(from->length, mailbox->max_taps);
    memcpy(to->curve, from->curve, sizeof to->curve);
    for (uint32_t p = first; to->length > 0 && p < end; ++p) {
        for (uint32_t r = 0; r < mailbox->layout.references; ++r) {
            memcpy(to->taps[p][r], from->taps[p][r], sizeof(float) * to->length);
        }
    }
}

void mailbox_send(Mailbox* mailbox, uint32_t stamp)
{
    mailbox->slots[mailbox->draft].stamp = stamp;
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
