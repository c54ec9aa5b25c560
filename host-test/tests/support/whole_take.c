#include "host-test/tests/support/whole_take.h"

#include <math.h>
#include <string.h>

static uint32_t channels_of(const Signal* signals)
{
    uint32_t count = 0;
    while (signals[count].samples) {
        ++count;
    }
    return count;
}

static bool read_signals(void* context, uint64_t first, uint32_t count, float* samples)
{
    const Signal* signals = context;
    if (first + count > signals->frames) {
        return false;
    }
    for (size_t c = 0, channels = channels_of(signals); c < channels; ++c) {
        for (size_t n = 0; n < count; ++n) {
            samples[n * channels + c] = signals[c].samples[first + n];
        }
    }
    return true;
}

static bool write_signals(void* context, const float* kept, const float* removed, uint32_t count)
{
    WholeTake* take = context;
    if (take->written + count > take->primary->frames) {
        return false;
    }
    for (size_t c = 0, channels = channels_of(take->primary); c < channels; ++c) {
        for (size_t n = 0; n < count; ++n) {
            take->kept[c].samples[take->written + n] = kept[n * channels + c];
            take->removed[c].samples[take->written + n] = removed[n * channels + c];
        }
    }
    take->written += count;
    return true;
}

CleanJob whole_take_job(WholeTake* take)
{
    take->options.rate = take->primary->rate;
    take->written = 0;
    for (uint32_t c = 0; c < channels_of(take->primary); ++c) {
        take->kept[c] = scaled(take->primary[c], -HUGE_VAL);
        take->removed[c] = scaled(take->primary[c], -HUGE_VAL);
    }
    return (CleanJob){
        .primary = {read_signals, take->primary, take->primary->frames, channels_of(take->primary)},
        .reference = {read_signals, take->reference, take->reference->frames,
                      channels_of(take->reference)},
        .options = take->options,
        .destination = {write_signals, take},
    };
}

static void* lasting_copy(const void* from, size_t bytes)
{
    return bytes ? memcpy(silence(1, (double)bytes).samples, from, bytes) : NULL;
}

CleanStatus whole_take_run(WholeTake* take, const CleanJob* job)
{
    CleanFindings findings;
    const CleanStatus status = clean_run(job, &findings);
    take->findings = findings;
    take->findings.passages =
        lasting_copy(findings.passages, findings.passage_count * sizeof(CleanPassage));
    take->findings.points =
        lasting_copy(findings.points, findings.point_count * sizeof(CleanPoint));
    clean_findings_free(&findings);
    return status;
}

WholeTake cleaned(Signal primary, Signal reference)
{
    WholeTake take = {.primary = {primary}, .reference = {reference}};
    const CleanJob job = whole_take_job(&take);
    whole_take_run(&take, &job);
    return take;
}

Signal cut_from(Signal x, double from, double seconds)
{
    const Signal part = silence(x.rate, seconds);
    const int64_t first = llround(from * x.rate);
    for (int64_t n = 0; n < (int64_t)part.frames; ++n) {
        part.samples[n] =
            first + n >= 0 && first + n < (int64_t)x.frames ? x.samples[first + n] : 0;
    }
    return part;
}

Signal noisy_voice(double rate, double seconds, uint64_t seed)
{
    return mixed(voice(rate, seconds, seed), scaled(white_noise(rate, seconds, seed), -50));
}
