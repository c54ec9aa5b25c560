/* Quell's controls as PipeWire has them: `quell.NAME`, in `aec.args` and from `pw-cli set-param`.
 *
 * Other keys are left alone, since they are the module's or another canceller's. A wrong name or
 * value is logged and changes nothing: a typing error must not cost the user the microphone. */
#pragma once

#include "plugin/lib/quell.h"

#include <spa/pod/pod.h>
#include <spa/support/log.h>
#include <spa/utils/dict.h>

/* Sets those of the Voice call preset, and then `args`, which may be NULL. */
void params_begin(Quell* quell, const struct spa_dict* args, struct spa_log* log);

/* `params` is a struct of names and values. */
void params_change(Quell* quell, const struct spa_pod* params, struct spa_log* log);
