/* The inline display, as a host sees it, and the view, as a window does. */
#pragma once

#include "host-test/tests/bundle/support/rig.h"
#include "plugin/display/inline_display.h"
#include "plugin/display/view.h"

static inline bool has_display(Instance* instance)
{
    return lilv_instance_get_extension_data(instance->lilv, INLINE_DISPLAY_INTERFACE) != NULL;
}

static inline const InlineImage* render(Instance* instance, uint32_t width, uint32_t height)
{
    const InlineInterface* display =
        lilv_instance_get_extension_data(instance->lilv, INLINE_DISPLAY_INTERFACE);
    return display->render(lilv_instance_get_handle(instance->lilv), width, height);
}

static inline View look(Instance* instance)
{
    const ViewInterface* scope = lilv_instance_get_extension_data(instance->lilv, VIEW_INTERFACE);
    View view;
    ck_assert(scope->look(lilv_instance_get_handle(instance->lilv), true, &view));
    return view;
}

static inline uint32_t pixel(const InlineImage* image, int x, int y)
{
    return ((const uint32_t*)(image->data + y * image->stride))[x];
}
