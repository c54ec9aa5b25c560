/* A recording: its primary and reference channels, from one file or two, at the primary's rate. */
#pragma once

#include "host-test/cli/files/source.h"
#include "host-test/cli/options.h"

/* Starts zeroed. */
typedef struct {
    Source primary;   /* with one file, it has the reference's channels too */
    Source reference; /* unused with one file */
    Layout layout;    /* as recorded, so possibly two primaries and one reference */
    bool guessed;     /* channels were chosen without being named */
    bool in_step;     /* the two start together, and are read side by side with take_read() */
} Take;

/* Close it whether or not this succeeds. It can then be opened again. */
bool take_open(Take* take, const Options* options, Error* error);
void take_close(Take* take);

/* The same for one file and no reference: all its channels, or those that are named. */
bool take_open_alone(Take* take, const Options* options, Error* error);

/* Fills the primary and the reference of `block`. Its frames are 0 once the primary has ended.
 * A reference that ends sooner is followed by silence. */
bool take_read(Take* take, Block* block, Error* error);

/* After the primary's end: `frames` of silence, beside whatever the reference has left. */
bool take_read_beyond(Take* take, Block* block, uint32_t frames, Error* error);

const Source* take_reference(const Take* take);

/* The channel counts of the plugin that suits it. A second reference may stay silent. */
Layout take_plugin_layout(const Take* take);

/* Once it has been read. */
void take_warn(const Take* take, Warnings* warnings);
