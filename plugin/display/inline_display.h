/* The binary interface of Ardour's inline-display extension, which Carla also offers. LV2 ships no
 * header for it. */
#pragma once

#include <lv2/core/lv2.h>

#define INLINE_DISPLAY_PREFIX "http://harrisonconsoles.com/lv2/inlinedisplay#"
#define INLINE_DISPLAY_INTERFACE INLINE_DISPLAY_PREFIX "interface"
#define INLINE_DISPLAY_QUEUE_DRAW INLINE_DISPLAY_PREFIX "queue_draw"

typedef struct {
    unsigned char* data; /* 0xAARRGGBB words, owned by the plugin */
    int width;
    int height;
    int stride; /* bytes from one row to the next */
} InlineImage;

/* The host's feature. run() may call it to ask for a render. */
typedef struct {
    void* handle;
    void (*queue_draw)(void* handle);
} InlineHost;

/* The plugin's extension data. The image may be smaller than the room that is offered, or NULL. */
typedef struct {
    const InlineImage* (*render)(LV2_Handle instance, uint32_t max_width, uint32_t max_height);
} InlineInterface;
