/* The canceller of PipeWire's echo-cancel module: `library.name = aec/libspa-aec-quell`.
 *
 * run() is on PipeWire's data thread, and all else on its main thread. */
#include "plugin/pipewire/params.h"

#include <errno.h>
#include <spa/interfaces/audio/aec.h>
#include <spa/support/plugin.h>
#include <spa/utils/names.h>
#include <stdatomic.h>
#include <stdio.h>

/* Any block would do. But the module runs one block in a cycle, and drops audio if the graph's
 * quantum outgrows that, so the block is named and holds the quantum down. This one is PipeWire's
 * default, and the least that it allows in a virtual machine. */
enum {
    BLOCK_AT_48K = 1024
};

typedef struct {
    struct spa_handle handle;
    struct spa_audio_aec aec;
    struct spa_log* log; /* or NULL */
    Quell* quell;
    char latency[24];    /* the block, as frames/rate */
    atomic_bool resumed; /* the streams have started again since the last run() */
} Aec;

static int make(Aec* self, const struct spa_dict* args, uint32_t rate, uint32_t microphones,
                uint32_t speakers)
{
    quell_free(self->quell);
    const QuellError error = quell_new(&self->quell, QUELL_ECHO, rate, microphones, speakers);
    if (error) {
        spa_log_error(self->log,
                      "Quell cannot clean %u channels of %u at %u Hz, since %s. It takes 1 or 2 "
                      "of each",
                      microphones, speakers, rate, quell_error_text(error));
        return error == QUELL_ERROR_MEMORY ? -ENOMEM : -EINVAL;
    }
    snprintf(self->latency, sizeof self->latency, "%u/%u", (BLOCK_AT_48K * rate + 47999) / 48000,
             rate);
    self->aec.latency = self->latency;
    params_begin(self->quell, args, self->log);
    return 0;
}

static int init(void* object, const struct spa_dict* args, const struct spa_audio_info_raw* info)
{
    return make(object, args, info->rate, info->channels, info->channels);
}

#if SPA_VERSION_AUDIO_AEC_METHODS >= 3
/* The streams may have different channels. This is the order in which the module passes them,
 * though its header names another. A source with fewer than the microphone gets the first. */
static int init2(void* object, const struct spa_dict* args, struct spa_audio_info_raw* microphone,
                 struct spa_audio_info_raw* source, struct spa_audio_info_raw* speakers)
{
    if (source->channels > microphone->channels) {
        *source = *microphone;
    }
    return make(object, args, microphone->rate, source->channels, speakers->channels);
}
#endif

/* What was in the delay lines belongs to the last call. The room does not, and is kept. */
static int run(void* object, const float* microphone[], const float* speakers[], float* out[],
               uint32_t frames)
{
    Aec* self = object;
    if (atomic_exchange(&self->resumed, false)) {
        quell_restart(self->quell);
    }
    return quell_process(self->quell, microphone, speakers, out, frames) ? -EINVAL : 0;
}

static int activate(void* object)
{
    Aec* self = object;
    atomic_store(&self->resumed, true);
    return 0;
}

/* There is no get_params(). Before 0.3.68, the module in monitor mode crashes PipeWire if a
 * canceller lists any. */
static int set_params(void* object, const struct spa_pod* params)
{
    const Aec* self = object;
    params_change(self->quell, params, self->log);
    return 0;
}

static const struct spa_audio_aec_methods METHODS = {
    .init = init,
    .run = run,
    .activate = activate,
    .set_params = set_params,
#if SPA_VERSION_AUDIO_AEC_METHODS >= 3
    .init2 = init2,
    .version = 3,
#else
    .version = 2,
#endif
};

static int get_interface(struct spa_handle* handle, const char* type, void** interface)
{
    if (strcmp(type, SPA_TYPE_INTERFACE_AUDIO_AEC) != 0) {
        return -ENOENT;
    }
    *interface = &((Aec*)handle)->aec;
    return 0;
}

static int clear(struct spa_handle* handle)
{
    quell_free(((Aec*)handle)->quell);
    return 0;
}

static size_t get_size(const struct spa_handle_factory* factory, const struct spa_dict* params)
{
    (void)factory, (void)params;
    return sizeof(Aec);
}

static int init_handle(const struct spa_handle_factory* factory, struct spa_handle* handle,
                       const struct spa_dict* info, const struct spa_support* support,
                       uint32_t support_count)
{
    (void)factory, (void)info;
    Aec* self = (Aec*)handle;
    *self = (Aec){
        .handle = {SPA_VERSION_HANDLE, get_interface, clear},
        .aec.iface = {SPA_TYPE_INTERFACE_AUDIO_AEC, SPA_VERSION_AUDIO_AEC, {&METHODS, self}},
        .aec.name = "quell",
        .log = spa_support_find(support, support_count, SPA_TYPE_INTERFACE_Log),
    };
    return 0;
}

static int enum_interfaces(const struct spa_handle_factory* factory,
                           const struct spa_interface_info** info, uint32_t* index)
{
    (void)factory;
    static const struct spa_interface_info only = {SPA_TYPE_INTERFACE_AUDIO_AEC};
    *info = &only;
    return (*index)++ == 0;
}

SPA_EXPORT int spa_handle_factory_enum(const struct spa_handle_factory** factory, uint32_t* index)
{
    static const struct spa_handle_factory only = {
        SPA_VERSION_HANDLE_FACTORY, SPA_NAME_AEC, NULL, get_size, init_handle, enum_interfaces};
    *factory = &only;
    return (*index)++ == 0;
}
