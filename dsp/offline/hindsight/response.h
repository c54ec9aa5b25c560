/* A path that holds still over some frames, as taps in every band, and its fit to a problem. */
#pragma once

#include "dsp/offline/hindsight/problem.h"

/* One group's. Each array has a place for every lag of the problem and every input. */
typedef struct {
    Range lags;         /* in use; empty until the group is first fitted */
    Range hint;         /* those that it then begins with, if not empty */
    ComplexLanes* taps; /* w */
    float* prior;       /* the variance that a tap is expected to have */
    float* known;       /* the share of that which the signals determine, 0..1 */
} GroupResponse;

typedef struct {
    GroupResponse* groups;
    uint32_t count;
} Response;

Response response_make(Arena* arena, const Problem* problem, uint32_t groups);

void response_copy(const Problem* problem, const Response* from, Response* to);

/* Where the taps of `lags` begin in a group's arrays. */
static inline size_t response_index(const Problem* problem, Range lags)
{
    return (size_t)(problem->lags.end - lags.end) * problem->input.channels;
}

/* The part of y at one frame that comes through `lags`, from any input like the problem's. */
ComplexLanes response_part(const Problem* problem, const GroupResponse* response,
                           const Subbands* input, uint32_t group, int64_t frame, Range lags);

/* Writes the problem's estimate. */
void response_predict(const Problem* problem, const Response* response, Range frames);

/* The same, and weighs the frames by it. */
void response_apply(const Problem* problem, const Response* response, Range frames);

/* One round of reweighted least squares. The estimate and the weights must be the response's
 * own, and are so again afterwards. It also revises the prior, and the lags in use. */
void response_fit(const Problem* problem, Response* response, Range frames);

/* The taps that the signals determine: the fit's degrees of freedom. */
double response_freedom(const Problem* problem, const Response* response);
