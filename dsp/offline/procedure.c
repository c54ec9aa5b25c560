#include "dsp/offline/procedure.h"

#include "dsp/base/bounds.h"
#include "dsp/base/fft.h"

CleanStatus procedure_check(const Recording* recording, uint32_t most_channels,
                            const CleanOptions* options)
{
    if (!(options->rate >= MIN_RATE && options->rate <= MAX_RATE)) {
        return CLEAN_BAD_RATE;
    }
    if (recording->channels < 1 || recording->channels > most_channels) {
        return CLEAN_BAD_CHANNELS;
    }
    if (!(options->suppress_db >= 0 && options->suppress_db <= CLEAN_MAX_SUPPRESS_DB) ||
        options->threads > CLEAN_MAX_THREADS || options->offset_kind > OFFSET_FORCED ||
        !isfinite(options->offset_s)) {
        return CLEAN_BAD_OPTION;
    }
    return (double)recording->frames > CLEAN_MAX_HOURS * 3600.0 * options->rate ? CLEAN_TOO_LONG
                                                                                : CLEAN_OK;
}

CleanStatus procedure_run(Procedure* procedure, void* context, uint32_t threads, Progress progress)
{
    static const CleanStatus STATUSES[] = {
        [WORK_OK] = CLEAN_OK,
        [WORK_NO_MEMORY] = CLEAN_NO_MEMORY,
        [WORK_READ_FAILED] = CLEAN_READ_FAILED,
        [WORK_WRITE_FAILED] = CLEAN_WRITE_FAILED,
        [WORK_CANCELLED] = CLEAN_CANCELLED,
    };
    if (!fft_acquire()) {
        return CLEAN_NO_MEMORY;
    }
    Work work;
    Arena arena = {0};
    work_begin(&work, threads, progress);
    procedure(context, &work, &arena);
    arena_free(&arena);
    fft_release();
    return STATUSES[work.status];
}
