/* The host's map between URIs and integers. Any thread may use it. */
#pragma once

#include <lv2/core/lv2.h>
#include <lv2/urid/urid.h>

extern LV2_URID_Map urid_map;

/* urid:map and urid:unmap, then NULL. */
extern const LV2_Feature* const URID_FEATURES[];

/* Returns 0 when the map is full. */
LV2_URID urid_of(const char* uri);

/* The text lives as long as the program. Returns NULL for an integer that is not mapped. */
const char* uri_of(LV2_URID urid);
