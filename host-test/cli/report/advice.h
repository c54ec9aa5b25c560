/* Warnings of a poor result. Each names its cause, and advises only what the command then accepts.
 */
#pragma once

#include "dsp/fir/path.h"
#include "host-test/cli/report/survey.h"
#include "host-test/cli/text/messages.h"
#include "host-test/host/instance.h"

/* Each adds at most one warning. Call it once, at the end. */

/* `instance` has rendered the take, and learned `path`. */
void advise_render(Survey* survey, const Instance* instance, const Path* path, Warnings* warnings);

/* The fitted filter covers `reach`. */
void advise_fit(Survey* survey, Reach reach, Warnings* warnings);
