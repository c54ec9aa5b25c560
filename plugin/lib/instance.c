/* The life cycle of a live job, which is the same for all four. */
#include "plugin/lib/instance.h"

#include "plugin/jobs/bleed.h"
#include "plugin/jobs/echo.h"
#include "plugin/jobs/feedback.h"
#include "plugin/jobs/hum.h"

#include <stdlib.h>

typedef struct {
    uint32_t least, most;
} Range;

typedef struct {
    const Job* job;
    PortTable table;
    Range channels, references;
    Range readings; /* in the table */
} Offer;

/* Its job is NULL if there is none such. */
static Offer offer_of(QuellJob job, uint32_t channels, uint32_t references)
{
    switch (job) {
    case QUELL_ECHO:
        return (Offer){&ECHO_JOB,
                       ECHO_PORTS(channels, references),
                       {1, MAX_CHANNELS},
                       {1, MAX_CHANNELS},
                       {ECHO_PORT_STATUS, ECHO_PORT_LATENCY}};
    case QUELL_BLEED:
        return (Offer){&BLEED_JOB,
                       BLEED_PORTS(channels),
                       {MIN_MICROPHONES, MAX_MICROPHONES},
                       {0, 0},
                       {BLEED_PORT_STATUS, MAX_CONTROL_PORTS}};
    case QUELL_FEEDBACK:
        return (Offer){&FEEDBACK_JOB,
                       FEEDBACK_PORTS,
                       {1, 1},
                       {0, 0},
                       {FEEDBACK_PORT_STATUS, MAX_CONTROL_PORTS}};
    case QUELL_HUM:
        return (Offer){&HUM_JOB, HUM_PORTS, {1, 1}, {0, 0}, {HUM_PORT_STATUS, MAX_CONTROL_PORTS}};
    }
    return (Offer){0};
}

static bool within(Range range, uint32_t count)
{
    return count >= range.least && count <= range.most;
}

static Quell* make(const Offer* offer, double rate)
{
    const Job* job = offer->job;
    const Layout layout = job->layout_of(&offer->table, rate);
    Quell* self = malloc(sizeof(Quell));
    void* core = self ? job->make(&layout) : NULL;
    if (!core) {
        free(self);
        return NULL;
    }
    *self = (Quell){job, core, layout, offer->table, .ports.table = &self->table};
    if (!snapshot_init(&self->snapshot, job, core, &layout)) {
        quell_free(self);
        return NULL;
    }
    controls_init(&self->controls, &self->ports, offer->readings.least, offer->readings.most);
    block_begin(self);
    block_end(self, 0);
    return self;
}

QuellError quell_new(Quell** quell, QuellJob job, double rate, uint32_t channels,
                     uint32_t references)
{
    if (!quell) {
        return QUELL_ERROR_ARGUMENT;
    }
    *quell = NULL;
    const Offer offer = offer_of(job, channels, references);
    if (!offer.job) {
        return QUELL_ERROR_ARGUMENT;
    }
    if (!(rate >= MIN_RATE && rate <= MAX_RATE)) {
        return QUELL_ERROR_RATE;
    }
    if (!within(offer.channels, channels) || !within(offer.references, references)) {
        return QUELL_ERROR_CHANNELS;
    }
    *quell = make(&offer, rate);
    return *quell ? QUELL_OK : QUELL_ERROR_MEMORY;
}

void quell_free(Quell* quell)
{
    if (quell) {
        queue_destroy(&quell->queue);
        snapshot_destroy(&quell->snapshot);
        quell->job->release(quell->core);
        free(quell);
    }
}

/* The flag falls last, so that a save meanwhile cannot find the old model. */
void block_begin(Quell* self)
{
    controls_take(&self->controls);
    self->job->configure(self->core, &self->ports, &self->layout);
    snapshot_take_restored(&self->snapshot);
    if (atomic_load(&self->forgetting)) {
        snapshot_forget(&self->snapshot);
        atomic_store(&self->forgetting, false);
    }
}

void block_run(Quell* self, const float* const in[], const float* const reference[],
               float* const out[], uint32_t frames)
{
    Ports* ports = &self->ports;
    for (uint32_t c = 0; c < self->table.channels; ++c) {
        ports->in[c] = in ? in[c] : NULL;
        ports->out[c] = out ? out[c] : NULL;
    }
    for (uint32_t r = 0; r < self->table.references; ++r) {
        ports->reference[r] = reference ? reference[r] : NULL;
    }
    self->job->process(self->core, ports, frames);
}

void block_end(Quell* self, uint32_t frames)
{
    snapshot_advance(&self->snapshot, frames);
    self->job->report(self->core, &self->ports);
    controls_publish(&self->controls);
}

QuellError quell_restart(Quell* quell)
{
    if (!quell) {
        return QUELL_ERROR_ARGUMENT;
    }
    snapshot_restart(&quell->snapshot);
    queue_restart(&quell->queue);
    return QUELL_OK;
}

QuellError quell_forget(Quell* quell)
{
    if (!quell) {
        return QUELL_ERROR_ARGUMENT;
    }
    atomic_store(&quell->forgetting, true);
    return QUELL_OK;
}
