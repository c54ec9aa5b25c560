#include "host-test/tests/window/support/desk.h"

#include "host-test/tests/bundle/support/programs.h"

#include <X11/Xutil.h>
#include <X11/extensions/XTest.h>
#include <check.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The server picks a free display, and writes its number when it is ready. */
Desk desk_start(void)
{
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    const pid_t server =
        spawn("Xvfb -displayfd %d -screen 0 1800x1300x24 -nolisten tcp -noreset", ends[1]);
    close(ends[1]);
    char name[16] = ":";
    FILE* said = fdopen(ends[0], "r");
    ck_assert_msg(said && fgets(name + 1, sizeof name - 1, said), "Xvfb did not start");
    fclose(said);
    name[strcspn(name, "\n")] = '\0';
    setenv("DISPLAY", name, 1);
    const Desk desk = {server, XOpenDisplay(name)};
    ck_assert_ptr_nonnull(desk.display);
    return desk;
}

void desk_stop(Desk desk)
{
    XCloseDisplay(desk.display);
    stop(desk.server);
}

void desk_point(Desk desk, Window window, Point at)
{
    int x = 0;
    int y = 0;
    Window child = 0;
    XTranslateCoordinates(desk.display, window, DefaultRootWindow(desk.display), (int)at.x,
                          (int)at.y, &x, &y, &child);
    XTestFakeMotionEvent(desk.display, -1, x, y, 0);
    XSync(desk.display, False);
}

void desk_button(Desk desk, unsigned button, bool down)
{
    XTestFakeButtonEvent(desk.display, button, down, 0);
    XSync(desk.display, False);
}

void desk_click(Desk desk, unsigned button)
{
    desk_button(desk, button, true);
    desk_button(desk, button, false);
}

void desk_key(Desk desk, KeySym key, bool down)
{
    XTestFakeKeyEvent(desk.display, XKeysymToKeycode(desk.display, key), down, 0);
    XSync(desk.display, False);
}

void desk_tap(Desk desk, KeySym key)
{
    desk_key(desk, key, true);
    desk_key(desk, key, false);
}

uint64_t desk_look(Desk desk, Window window, Rect area)
{
    XImage* image = XGetImage(desk.display, window, (int)area.x, (int)area.y, (unsigned)area.width,
                              (unsigned)area.height, AllPlanes, ZPixmap);
    ck_assert_ptr_nonnull(image);
    uint64_t hash = 0;
    for (int i = 0; i < image->width * image->height; ++i) {
        hash = 1000003 * hash + (XGetPixel(image, i % image->width, i / image->width) & 0xFFFFFF);
    }
    XDestroyImage(image);
    return hash;
}

static bool is_named(Desk desk, Window window, const char* name)
{
    char* own = NULL;
    XWindowAttributes attributes;
    const bool named = XFetchName(desk.display, window, &own) && strcmp(own, name) == 0 &&
                       XGetWindowAttributes(desk.display, window, &attributes) &&
                       attributes.map_state == IsViewable;
    XFree(own);
    return named;
}

Window desk_find(Desk desk, Window under, const char* name) /* NOLINT(misc-no-recursion): a tree */
{
    Window root = 0;
    Window parent = 0;
    Window* children = NULL;
    unsigned count = 0;
    Window found = is_named(desk, under, name) ? under : 0;
    XQueryTree(desk.display, under, &root, &parent, &children, &count);
    for (unsigned i = 0; !found && i < count; ++i) {
        found = desk_find(desk, children[i], name);
    }
    XFree(children);
    return found;
}
