/* The ways in for audio: float or 16-bit, and with the references given or queued. */
#include "plugin/jobs/echo.h"
#include "plugin/lib/instance.h"

#include <string.h>

/* A direct sound rings for about this long before its peak, so a smaller lag leaves echo. */
static const float LEAST_LAG_MS = 2;

typedef struct {
    Samples in, references;
    bool queued; /* the references come from the queue instead */
    float* const* out;
    int16_t* interleaved_out;
} Block;

QuellError quell_process(Quell* quell, const float* const in[], const float* const reference[],
                         float* const out[], uint32_t frames)
{
    if (!quell) {
        return QUELL_ERROR_ARGUMENT;
    }
    block_begin(quell);
    block_run(quell, in, reference, out, frames);
    block_end(quell, frames);
    return QUELL_OK;
}

static void read_planes(Samples from, uint32_t channels, uint32_t first, uint32_t frames,
                        float* const to[])
{
    for (uint32_t c = 0; c < channels; ++c) {
        samples_read(from, channels, c, first, frames, to[c]);
    }
}

static void write_planes(const Block* block, uint32_t channels, uint32_t first, uint32_t frames,
                         float* const from[])
{
    for (uint32_t c = 0; c < channels; ++c) {
        if (block->interleaved_out) {
            samples_write_s16(from[c], frames,
                              block->interleaved_out + (size_t)first * channels + c, channels);
        } else if (block->out && block->out[c]) {
            memcpy(block->out[c] + first, from[c], frames * sizeof(float));
        }
    }
}

/* At most TICK frames, through buffers of our own. */
static void run_part(Quell* self, const Block* block, uint32_t first, uint32_t frames)
{
    float room[MAX_STAGE_CHANNELS + MAX_CHANNELS][TICK];
    float* planes[MAX_STAGE_CHANNELS + MAX_CHANNELS];
    float** references = planes + MAX_STAGE_CHANNELS;
    for (size_t i = 0; i < sizeof planes / sizeof *planes; ++i) {
        planes[i] = room[i];
    }
    read_planes(block->in, self->table.channels, first, frames, planes);
    if (block->queued) {
        queue_read(&self->queue, references, frames);
    } else {
        read_planes(block->references, self->table.references, first, frames, references);
    }
    block_run(self, (const float* const*)planes, (const float* const*)references, planes, frames);
    write_planes(block, self->table.channels, first, frames, planes);
}

static QuellError run_in_parts(Quell* self, const Block* block, uint32_t frames)
{
    block_begin(self);
    for (uint32_t done = 0; done < frames;) {
        const uint32_t count = min_u32(frames - done, TICK);
        run_part(self, block, done, count);
        done += count;
    }
    block_end(self, frames);
    return QUELL_OK;
}

QuellError quell_process_s16(Quell* quell, const int16_t* in, const int16_t* reference,
                             int16_t* out, uint32_t frames)
{
    const Block block = {{NULL, in}, {NULL, reference}, .interleaved_out = out};
    return quell ? run_in_parts(quell, &block, frames) : QUELL_ERROR_ARGUMENT;
}

QuellError quell_split(Quell* quell, uint32_t frames)
{
    if (!quell || quell->table.references == 0) {
        return quell ? QUELL_ERROR_CHANNELS : QUELL_ERROR_ARGUMENT;
    }
    if (frames == 0) {
        return QUELL_ERROR_RANGE;
    }
    return queue_init(&quell->queue, &quell->layout, frames) ? QUELL_OK : QUELL_ERROR_MEMORY;
}

static QuellError check_queue(const Quell* self)
{
    return !self ? QUELL_ERROR_ARGUMENT : self->queue.capacity ? QUELL_OK : QUELL_ERROR_NO_QUEUE;
}

static QuellError play_back(Quell* self, Samples references, uint32_t frames)
{
    const QuellError error = check_queue(self);
    return error                                           ? error
           : queue_write(&self->queue, references, frames) ? QUELL_OK
                                                           : QUELL_ERROR_FULL;
}

QuellError quell_playback(Quell* quell, const float* const reference[], uint32_t frames)
{
    return play_back(quell, (Samples){reference, NULL}, frames);
}

QuellError quell_playback_s16(Quell* quell, const int16_t* reference, uint32_t frames)
{
    return play_back(quell, (Samples){NULL, reference}, frames);
}

/* Whether the references may be coming too late for their echo, or are about to. */
static bool needs_lead(const Quell* self)
{
    const Status status = (Status)self->ports.readings[ECHO_PORT_STATUS];
    return status == STATUS_LEARNING || status == STATUS_NO_ECHO || status == STATUS_SUPPRESSING ||
           self->ports.readings[ECHO_PORT_LAG] < LEAST_LAG_MS;
}

static QuellError capture(Quell* self, const Block* block, uint32_t frames)
{
    const QuellError error = check_queue(self);
    if (error) {
        return error;
    }
    queue_begin_block(&self->queue, frames, needs_lead(self));
    return run_in_parts(self, block, frames);
}

QuellError quell_capture(Quell* quell, const float* const in[], float* const out[], uint32_t frames)
{
    return capture(quell, &(Block){{in, NULL}, .queued = true, .out = out}, frames);
}

QuellError quell_capture_s16(Quell* quell, const int16_t* in, int16_t* out, uint32_t frames)
{
    return capture(quell, &(Block){{NULL, in}, .queued = true, .interleaved_out = out}, frames);
}
