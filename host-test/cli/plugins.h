/* The plugin that the command line asks for: by --plugin, or else by the channel counts. */
#pragma once

#include "host-test/cli/options.h"
#include "host-test/host/bundle.h"

typedef enum {
    JOB_ECHO,
    JOB_BLEED,
    JOB_FEEDBACK,
    JOB_HUM,
} JobId;

/* Also refuses the options that the job has no use for. */
bool plugins_choose_job(const Options* options, JobId* job, Error* error);

/* The plugin that --plugin names, or else the job's smallest that takes the channels of `wanted`.
 */
const Plugin* plugins_choose(Bundle* bundle, const Options* options, const Layout* wanted,
                             Error* error);

JobId plugins_job(const Plugin* plugin);
