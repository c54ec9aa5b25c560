/* Telling the metadata that may follow uncompressed samples from more samples. */
#pragma once

#include "host-test/cli/decode/span.h"

/* Whether all of `part` from the input's offset `at` on is chunks, tags or padding, or nothing. */
bool trailer_begins_at(const Span* part, int64_t at);
