/* libquell: live removal of echo, bleed, feedback and hum, and the textbook adaptive filters.
 * For C99 and C++. Build with `pkg-config --cflags --libs quell`. The manual is library.md.
 *
 * Nothing here prints or aborts. A call that returns an error has changed nothing, unless it says
 * otherwise. Later versions add functions, enumerators, controls and fields at the end of
 * QuellControl, and take nothing away.
 *
 * Instances share nothing that a caller must guard. For one instance, each function is marked:
 *
 *   [alone]     no other call on the instance may overlap it
 *   [audio]     one such call at a time, from any thread. Real-time safe
 *   [playback]  the same, and beside the [audio] calls
 *   [any]       any thread at any time. Real-time safe
 *   [waits]     any thread at any time. It allocates and may wait, but never holds up the others
 *
 * Real-time safe means no allocation, lock or system call, and bounded work for each frame. */
#ifndef QUELL_H
#define QUELL_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

/* Of the library that is running, such as "1.1.0". */
const char* quell_version(void);

/* ---- Errors ---- */

typedef enum {
    QUELL_OK = 0,
    QUELL_ERROR_ARGUMENT = 1,  /* a NULL that is not allowed, or an unknown job or algorithm */
    QUELL_ERROR_MEMORY = 2,    /* it ran out */
    QUELL_ERROR_RATE = 3,      /* outside 8000 to 192000 Hz */
    QUELL_ERROR_CHANNELS = 4,  /* counts that the job does not take, or a state saved with others */
    QUELL_ERROR_NAME = 5,      /* no such control */
    QUELL_ERROR_READ_ONLY = 6, /* a reading cannot be set */
    QUELL_ERROR_RANGE = 7,     /* a value is outside its range, or not a number */
    QUELL_ERROR_NO_QUEUE = 8,  /* quell_split() has not been called */
    QUELL_ERROR_FULL = 9,      /* the playback queue has no room */
    QUELL_ERROR_FOREIGN = 10,  /* the bytes are not a saved state */
    QUELL_ERROR_NEWER = 11,    /* a later version saved them */
    QUELL_ERROR_DAMAGED = 12,  /* they are cut short, or altered */
    QUELL_ERROR_OTHER_JOB = 13,
    QUELL_ERROR_DIVERGED = 14 /* a textbook filter has broken down */
} QuellError;

/* "QUELL_ERROR_RATE", and "the sample rate is outside 8000 to 192000 Hz". Never NULL. */
const char* quell_error_name(QuellError error);
const char* quell_error_text(QuellError error);

/* ---- The live jobs ---- */

typedef struct Quell Quell;

typedef enum {       /* channels  references */
    QUELL_ECHO = 0,  /* 1 or 2    1 or 2      removes the references from the channels */
    QUELL_BLEED = 1, /* 2 to 8    0           removes each microphone from the others */
    QUELL_FEEDBACK =
        2,        /* 1         0           removes its own output, which a loudspeaker plays */
    QUELL_HUM = 3 /* 1         0           removes mains hum and buzz */
} QuellJob;

/* Makes an instance that is ready to process, with default controls. `rate` is in Hz. On an error
 * `*quell` is NULL. */
QuellError quell_new(Quell** quell, QuellJob job, double rate, uint32_t channels,
                     uint32_t references);

/* [alone] Takes NULL too. */
void quell_free(Quell* quell);

/* [audio] Cleans any number of frames. The output does not depend on how they are cut into calls.
 *
 * Floats come as one buffer for each channel, with full scale at 1. Any buffers may be the same.
 * 16-bit frames are interleaved, `out` may be `in`, and it is rounded and clipped. In both forms,
 * NULL for a buffer or for a whole array is silence on the way in, and discards on the way out. */
QuellError quell_process(Quell* quell, const float* const in[], const float* const reference[],
                         float* const out[], uint32_t frames);
QuellError quell_process_s16(Quell* quell, const int16_t* in, const int16_t* reference,
                             int16_t* out, uint32_t frames);

/* [audio] For a break in the audio: clears the signals' history, and goes on from the checkpoint.
 */
QuellError quell_restart(Quell* quell);

/* [any] Forgets what is learned, without a click, as the next frames are processed. */
QuellError quell_forget(Quell* quell);

/* ---- Controls and readings ---- */

/* Names, ranges and meanings are those of the LV2 plugins' ports. A switch is 0 or 1. */
typedef struct {
    const char* name;
    double minimum, maximum;
    double initial;
    int is_reading;
} QuellControl;

/* [any] Lists them from index 0, and then gives NULL. Each lasts as long as the instance. */
const QuellControl* quell_control(const Quell* quell, uint32_t index);

/* [any] Values are kept in single precision. Each call that processes, even for 0 frames, takes up
 * the controls as it begins and renews the readings as it ends. */
QuellError quell_set(Quell* quell, const char* name, double value);
QuellError quell_get(const Quell* quell, const char* name, double* value);

/* ---- Playback and capture apart, for QUELL_ECHO ---- */

/* [alone] Gives the instance a queue for `frames` of its references. That must cover the most by
 * which playback runs ahead of capture: a second is ample for a sound card. */
QuellError quell_split(Quell* quell, uint32_t frames);

/* [playback] Queues references, before the device is given them. Keep calling it while nothing
 * plays, with NULL. QUELL_ERROR_FULL means that capture has stopped or fallen behind: the frames
 * are dropped, and the next capture begins afresh. */
QuellError quell_playback(Quell* quell, const float* const reference[], uint32_t frames);
QuellError quell_playback_s16(Quell* quell, const int16_t* reference, uint32_t frames);

/* [audio] Processes, with references from the queue. What has not yet come counts as silence. The
 * two sides may use blocks of different sizes, and different clocks. */
QuellError quell_capture(Quell* quell, const float* const in[], float* const out[],
                         uint32_t frames);
QuellError quell_capture_s16(Quell* quell, const int16_t* in, int16_t* out, uint32_t frames);

/* ---- Saving what is learned ---- */

/* [audio] Processing makes a checkpoint of what is learned several times a second. This makes one
 * now, so that the last moments count too. */
QuellError quell_checkpoint(Quell* quell);

/* [waits] Gives the checkpoint as portable bytes, for the caller to free(). They do not hold the
 * controls. On an error `*state` is NULL. */
QuellError quell_save(Quell* quell, void** state, size_t* size);

/* [waits] Replaces the checkpoint, and the next call that processes restarts from it. The state is
 * of the same job and channel counts, at any rate. NULL with a size of 0 is nothing learned. */
QuellError quell_load(Quell* quell, const void* state, size_t size);

/* ---- The textbook filters, in double precision ---- */

/* One call at a time on a filter. All but quell_filter_new() and quell_filter_free() are real-time
 * safe. */
typedef struct QuellFilter QuellFilter;

/* These are also the values of the `algorithm` control of QUELL_ECHO, whose default is 0. */
typedef enum {
    QUELL_RLS = 1,
    QUELL_QRD_RLS = 2,
    QUELL_QRD_LATTICE = 3,
    QUELL_LATTICE = 4,
    QUELL_FAST_QR = 5,
    QUELL_FAST_TRANSVERSAL = 6,
    QUELL_FAST_ARRAY = 7,
    QUELL_KALMAN = 8,
    QUELL_AFFINE_PROJECTION = 9,
    QUELL_NLMS = 10,
    QUELL_LMS = 11,
    QUELL_SLIDING_WINDOW = 12
} QuellAlgorithm;

/* The highest order for 1 or 2 inputs. It is 0 if there is no such filter. */
uint32_t quell_filter_max_order(QuellAlgorithm algorithm, uint32_t inputs);

/* A filter of `order` taps on each input, with weights of zero. On an error `*filter` is NULL. */
QuellError quell_filter_new(QuellFilter** filter, QuellAlgorithm algorithm, uint32_t order,
                            uint32_t inputs);

/* Takes NULL too. */
void quell_filter_free(QuellFilter* filter);

/* "lambda"          the forgetting factor of one sample; 0.9999 at first. The sliding window is
 *                   1 / (1 - lambda) samples long
 * "regularization"  delta; 0.01 at first. Set it before the first sample, or the first after a
 * restart "step"            mu of affine projection, NLMS and LMS; 0.5 at first */
QuellError quell_filter_set(QuellFilter* filter, const char* name, double value);

/* Learns to predict d from x, which has its inputs interleaved, and writes the a priori errors
 * d - w'x. `error` may be `d`, or NULL. From the sample at which it diverges until it is restarted,
 * a filter writes d and returns QUELL_ERROR_DIVERGED. */
QuellError quell_filter_process(QuellFilter* filter, const double* x, const double* d,
                                double* error, size_t frames);

/* Writes the weights as they are after the last sample. Tap k of input i is at [i order + k]. */
QuellError quell_filter_weights(QuellFilter* filter, double* weights);

/* Clears the input's history, and begins again from `weights`, or from zero if that is NULL. */
QuellError quell_filter_restart(QuellFilter* filter, const double* weights);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
