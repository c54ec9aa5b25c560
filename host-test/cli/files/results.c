#include "host-test/cli/files/results.h"

/* A take that is read in step is padded to its container's length, so it replaces no track. */
static bool open_sink(Sink* sink, const char* name, Take* take, const Options* options,
                      Error* error)
{
    Output* output = output_open(name, options, error);
    const uint32_t channels = take->layout.primaries;
    return output && (take->in_step ? sink_open(sink, output, &take->primary, channels, error)
                                    : sink_open_any(sink, output, &take->primary, channels, error));
}

Output* results_open_plot(const Options* options, Error* error)
{
    if (!has_extension(options->plot, "png") && !has_extension(options->plot, "")) {
        error_set(error, "cannot write '%s': a plot is a PNG file, so name it .png", options->plot);
        return NULL;
    }
    return output_open(options->plot, options, error);
}

bool results_open(Results* results, Take* take, const Options* options, Error* error)
{
    return open_sink(&results->out, options->output, take, options, error) &&
           (!options->removed ||
            open_sink(&results->removed, options->removed, take, options, error)) &&
           (!options->plot || (results->plot = results_open_plot(options, error)));
}

void results_fill(Block* block, const float* kept, const float* removed, uint32_t frames,
                  uint32_t channels)
{
    block->frames = min_u32(frames, BLOCK);
    for (uint32_t c = 0; c < channels; ++c) {
        for (uint32_t n = 0, i = c; n < block->frames; ++n, i += channels) {
            block->samples[TRACK_CLEANED][c][n] = kept[i];
            block->samples[TRACK_REMOVED][c][n] = removed[i];
            block->samples[TRACK_PRIMARY][c][n] = kept[i] + removed[i];
        }
    }
}

static bool write_track(Sink* sink, Block* block, Track track, Error* error)
{
    float* channels[BLOCK_CHANNELS];
    for (uint32_t c = 0; c < BLOCK_CHANNELS; ++c) {
        channels[c] = block->samples[track][c];
    }
    return !sink->output || sink_write(sink, channels, block->frames, error);
}

bool results_write(Results* results, Block* block, Track shown, Error* error)
{
    return write_track(&results->out, block, shown, error) &&
           write_track(&results->removed, block, TRACK_REMOVED, error);
}

bool results_finish(Results* results, Error* error)
{
    return sink_finish(&results->out, error) && sink_finish(&results->removed, error);
}

void results_close(Results* results)
{
    sink_close(&results->out);
    sink_close(&results->removed);
    outputs_discard();
}

void results_warn(const Results* results, Warnings* warnings)
{
    sink_warn(&results->out, warnings);
    sink_warn(&results->removed, warnings);
}
