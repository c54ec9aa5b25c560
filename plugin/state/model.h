/* What a job has learned: what a session stores, and a warm start begins from. */
#pragma once

#include "dsp/base/hum_profile.h"
#include "dsp/fir/path.h"

#include <stddef.h>

/* A job uses one of the two, and the other stays zero. All zero is nothing learned. */
typedef struct {
    Path path;
    HumProfile hum;
} Model;

/* NULL if none is learned. */
static inline const Path* model_path(const Model* model)
{
    return model->path.length > 0 ? &model->path : NULL;
}
