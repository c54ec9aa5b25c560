#include "host-test/cli/files/spool.h"

#include "host-test/cli/files/outputs.h"
#include "host-test/cli/files/resampling.h"
#include "host-test/cli/text/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static off_t bytes_in(const Spool* spool, uint64_t frames)
{
    return (off_t)(frames * spool->recording.channels * sizeof(float));
}

static bool read_frames(void* context, uint64_t first, uint32_t count, float* samples)
{
    Spool* spool = context;
    const off_t from = bytes_in(spool, spool->first + first);
    for (off_t done = 0, size = bytes_in(spool, count); done < size;) {
        const ssize_t got =
            pread(spool->descriptor, (char*)samples + done, (size_t)(size - done), from + done);
        if (got > 0) {
            done += got;
        } else if (got == 0 || errno != EINTR) {
            spool->failure = got == 0 ? EIO : errno;
            return false;
        }
    }
    return true;
}

static bool cannot_hold(const Spool* spool, int cause, Error* error)
{
    return FAIL(error,
                "cannot hold the decoded '%s' in '%s', at %.0f MB a minute: %s; TMPDIR names "
                "another folder",
                spool->name, scratch_folder(),
                ceil((double)bytes_in(spool, 60) * spool->rate / 1e6), strerror(cause));
}

static bool check_length(const Spool* spool, double frames, Error* error)
{
    return frames <= spool->most_hours * 3600.0 * spool->rate ||
           FAIL(error, "'%s' is longer than the limit of %d hours: cut it into parts", spool->name,
                spool->most_hours);
}

bool spool_open(Spool* spool, const Source* source, uint32_t channels, double rate, int most_hours,
                Error* error)
{
    *spool = (Spool){{read_frames, spool, .channels = channels},
                     source->name,
                     rate,
                     most_hours,
                     .descriptor = scratch_open()};
    if (spool->descriptor < 0) {
        return cannot_hold(spool, errno, error);
    }
    const double frames = (double)source_length(source) * rate / source->info.samplerate;
    if (source->reader.audio.length_guessed || frames < 1) {
        return true;
    }
    if (!check_length(spool, frames, error)) {
        return false;
    }
    /* Any other failure only means that this file system reserves nothing. */
    const int cause = posix_fallocate(spool->descriptor, 0, bytes_in(spool, (uint64_t)frames));
    return (cause != ENOSPC && cause != EFBIG && cause != EDQUOT) ||
           cannot_hold(spool, cause, error);
}

void spool_close(Spool* spool)
{
    if (spool->name && spool->descriptor >= 0) {
        close(spool->descriptor);
    }
    spool->name = NULL;
}

static bool append_interleaved(void* context, float* samples, size_t frames, Error* error)
{
    Spool* spool = context;
    spool->recording.frames += frames;
    const int cause = write_fully(spool->descriptor, samples, (size_t)bytes_in(spool, frames));
    return (cause == 0 || cannot_hold(spool, cause, error)) &&
           check_length(spool, (double)spool->recording.frames, error);
}

static bool append(Spool* spool, float* const channels[], uint32_t frames, Error* error)
{
    float samples[BLOCK * MAX_PICKS];
    float* sample = samples;
    for (uint32_t n = 0; n < frames; ++n) {
        for (uint32_t c = 0; c < spool->recording.channels; ++c) {
            *sample++ = channels[c][n];
        }
    }
    return append_interleaved(spool, samples, frames, error);
}

bool spools_fill(Spool spools[], uint32_t count, Source* source, bool quiet, Error* error)
{
    float samples[MAX_PICKS][BLOCK];
    float* channels[MAX_PICKS];
    for (uint32_t c = 0; c < MAX_PICKS; ++c) {
        channels[c] = samples[c];
    }
    ProgressBar progress =
        progress_begin("reading", source->info.samplerate, source_length(source), quiet);
    bool good = true;
    for (uint32_t frames = BLOCK; good && frames > 0;) {
        frames = BLOCK;
        good = source_read(source, channels, &frames, error);
        for (uint32_t i = 0, first = 0; good && i < count;
             first += spools[i++].recording.channels) {
            good = append(&spools[i], channels + first, frames, error);
        }
        progress_update(&progress, source->position);
    }
    progress_end(&progress);
    return good;
}

bool spool_resample(Spool* to, Spool* from, Error* error)
{
    const Recording* recording = &from->recording;
    const Resampling resampling = {
        steep_resampler(from->rate, to->rate, recording->channels, from->name, error),
        recording->channels, from->name, append_interleaved, to};
    if (!resampling.resampler) {
        return false;
    }
    bool good = true;
    for (uint64_t first = 0; good && first < recording->frames; first += BLOCK) {
        float samples[BLOCK * MAX_PICKS];
        const uint32_t count = (uint32_t)fmin(BLOCK, (double)(recording->frames - first));
        good = (read_frames(from, first, count, samples) || spool_check(from, error)) &&
               resampling_push(resampling, samples, count, error);
    }
    good = good && resampling_push(resampling, NULL, 0, error);
    soxr_delete(resampling.resampler);
    return good;
}

void spool_trim_to_lead(Spool* spool, const Source* source)
{
    const Audio* audio = &source->reader.audio;
    const AudioTrack* lead = &audio->tracks[audio->lead];
    if (audio->track_count > 1 && lead->first < lead->end &&
        source_picks_one_track(source, spool->recording.channels)) {
        spool->first = lead->first;
        spool->recording.frames = lead->end - lead->first;
    }
}

bool spool_check(const Spool* spool, Error* error)
{
    return !spool->failure || cannot_hold(spool, spool->failure, error);
}
