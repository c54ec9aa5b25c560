#include "plugin/ui/x11.h"

#include "plugin/ui/draw/draw.h"
#include "plugin/ui/input.h"

#include <X11/Xlibint.h>
#include <X11/Xutil.h>
#include <X11/keysym.h>

enum {
    DEPTH_BITS = 24,
    EVENTS = ExposureMask | StructureNotifyMask | ButtonPressMask | ButtonReleaseMask |
             PointerMotionMask | LeaveWindowMask | KeyPressMask | KeyReleaseMask,
    FINE_KEYS = ShiftMask | ControlMask,
};

static const double USUAL_DPI = 96;

struct X11Window {
    Panel* panel;
    Display* display;
    Visual* visual;
    Window window, parent;
    GC context;
    double scale; /* pixels to a point */
    cairo_surface_t* picture;
    bool shown;
};

static Bool ignore_error(Display* display, XErrorEvent* event, xError* wire)
{
    (void)display, (void)event, (void)wire;
    return False;
}

/* A host may destroy the parent at any time. Xlib's handler would then end the host, and replacing
 * that is global, so these errors are dropped on this connection before they reach it. */
static void outlive_parent(Display* display)
{
    static const int ERRORS[] = {BadWindow, BadDrawable, BadMatch, BadGC};
    for (size_t i = 0; i < sizeof ERRORS / sizeof *ERRORS; ++i) {
        XESetWireToError(display, ERRORS[i], ignore_error);
    }
}

static double desktop_scale(Display* display)
{
    const char* resources = XResourceManagerString(display);
    const char* entry = resources ? strstr(resources, "Xft.dpi:") : NULL;
    return entry ? (double)strtol(strchr(entry, ':') + 1, NULL, 10) / USUAL_DPI : 1;
}

static int pixels(const X11Window* self, double points)
{
    return (int)lround(self->scale * points);
}

static void resize(X11Window* self, int width, int height)
{
    cairo_surface_destroy(self->picture);
    self->picture = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    panel_resize(self->panel, width / self->scale, height / self->scale);
}

static void create(X11Window* self)
{
    Display* display = self->display;
    const Window root = DefaultRootWindow(display);
    XSizeHints hints = {.flags = PMinSize | PBaseSize,
                        .min_width = pixels(self, LEAST_WIDTH),
                        .min_height = pixels(self, LEAST_HEIGHT),
                        .base_width = pixels(self, USUAL_WIDTH),
                        .base_height = pixels(self, USUAL_HEIGHT)};
    XSetWindowAttributes attributes = {.background_pixel = BACKGROUND,
                                       .event_mask = EVENTS,
                                       .colormap =
                                           XCreateColormap(display, root, self->visual, AllocNone)};
    self->window =
        XCreateWindow(display, self->parent, 0, 0, (unsigned)hints.base_width,
                      (unsigned)hints.base_height, 0, DEPTH_BITS, InputOutput, self->visual,
                      CWBackPixel | CWBorderPixel | CWEventMask | CWColormap, &attributes);
    self->context = XCreateGC(display, self->window, 0, NULL);
    XSetWMNormalHints(display, self->window, &hints);
    XStoreName(display, self->window, text_of("Quell %s", self->panel->mirror.page->name).at);
    resize(self, hints.base_width, hints.base_height);
}

X11Window* x11_open(Panel* panel, uintptr_t parent, double scale)
{
    X11Window* self = malloc(sizeof *self);
    Display* display = self && parent ? XOpenDisplay(NULL) : NULL;
    XVisualInfo info;
    if (!display ||
        !XMatchVisualInfo(display, DefaultScreen(display), DEPTH_BITS, TrueColor, &info)) {
        if (display) {
            XCloseDisplay(display);
        }
        free(self);
        return NULL;
    }
    *self = (X11Window){panel, display, info.visual, .parent = parent,
                        .scale = clamp(scale > 0 ? scale : desktop_scale(display), 0.5, 4)};
    outlive_parent(display);
    create(self);
    XMapWindow(display, self->window);
    XSync(display, False);
    return self;
}

void x11_close(X11Window* self)
{
    cairo_surface_destroy(self->picture);
    XDestroyWindow(self->display, self->window);
    XFreeGC(self->display, self->context);
    XCloseDisplay(self->display);
    free(self);
}

uintptr_t x11_id(const X11Window* self)
{
    return self->window;
}

void x11_size(const X11Window* self, int* width, int* height)
{
    *width = cairo_image_surface_get_width(self->picture);
    *height = cairo_image_surface_get_height(self->picture);
}

bool x11_is_shown(const X11Window* self)
{
    return self->shown;
}

static int key_of(XKeyEvent* event)
{
    static const struct {
        KeySym symbols[2];
        Key key;
    } KEYS[] = {{{XK_Tab, XK_KP_Tab}, KEY_NEXT},       {{XK_ISO_Left_Tab}, KEY_PREVIOUS},
                {{XK_Up, XK_KP_Up}, KEY_UP},           {{XK_Down, XK_KP_Down}, KEY_DOWN},
                {{XK_Left, XK_KP_Left}, KEY_LEFT},     {{XK_Right, XK_KP_Right}, KEY_RIGHT},
                {{XK_Return, XK_KP_Enter}, KEY_ENTER}, {{XK_Escape}, KEY_ESCAPE},
                {{XK_BackSpace, XK_Delete}, KEY_ERASE}};
    char letter = 0;
    KeySym symbol = NoSymbol;
    XLookupString(event, &letter, 1, &symbol, NULL);
    for (size_t i = 0; symbol != NoSymbol && i < sizeof KEYS / sizeof *KEYS; ++i) {
        if (symbol == KEYS[i].symbols[0] || symbol == KEYS[i].symbols[1]) {
            return (int)KEYS[i].key;
        }
    }
    return (unsigned char)letter;
}

/* What is no use here goes to the host, unless that is where it came from. */
static void take_key(X11Window* self, XEvent* event)
{
    const bool used = event->type == KeyPress &&
                      input_key(self->panel, key_of(&event->xkey), event->xkey.state & FINE_KEYS);
    if (!used && !event->xkey.send_event) {
        event->xkey.window = self->parent;
        XSendEvent(self->display, self->parent, True, KeyPressMask | KeyReleaseMask, event);
    }
}

static Point point_at(const X11Window* self, int x, int y)
{
    return (Point){x / self->scale, y / self->scale};
}

static void take_press(X11Window* self, const XButtonEvent* event)
{
    const Point point = point_at(self, event->x, event->y);
    if (event->button == Button1) {
        input_press(self->panel, point);
        if (self->panel->focus != NO_CELL) {
            XSetInputFocus(self->display, self->window, RevertToParent, CurrentTime);
        }
    } else if (event->button == Button4 || event->button == Button5) {
        input_scroll(self->panel, point, event->button == Button4 ? 1 : -1,
                     event->state & FINE_KEYS);
    }
}

static void take_size(X11Window* self, const XConfigureEvent* event)
{
    int width = 0;
    int height = 0;
    x11_size(self, &width, &height);
    if (event->width != width || event->height != height) {
        resize(self, event->width, event->height);
    }
}

static void take_event(X11Window* self, XEvent* event)
{
    switch (event->type) {
    case Expose:
        self->panel->damage = ALL_PARTS;
        break;
    case ConfigureNotify:
        take_size(self, &event->xconfigure);
        break;
    case MapNotify:
    case UnmapNotify:
    case DestroyNotify:
        self->shown = event->type == MapNotify;
        panel_let_go(self->panel);
        break;
    case ButtonPress:
        take_press(self, &event->xbutton);
        break;
    case ButtonRelease:
        if (event->xbutton.button == Button1) {
            input_release(self->panel);
        }
        break;
    case MotionNotify:
        input_move(self->panel, point_at(self, event->xmotion.x, event->xmotion.y),
                   event->xmotion.state & FINE_KEYS);
        break;
    case LeaveNotify:
        if (self->panel->doing != DOING_DRAG) {
            input_move(self->panel, (Point){-1, -1}, false);
        }
        break;
    case KeyPress:
    case KeyRelease:
        take_key(self, event);
        break;
    default:
        break;
    }
}

void x11_take_events(X11Window* self)
{
    XSync(self->display, False);
    while (XPending(self->display) > 0) {
        XEvent event;
        XNextEvent(self->display, &event);
        take_event(self, &event);
    }
}

/* On whole pixels, so that nothing is blended twice. */
static void present(X11Window* self, cairo_t* cr, XImage* image, Rect area)
{
    const double scale = self->scale;
    const int x = (int)floor(scale * area.x);
    const int y = (int)floor(scale * area.y);
    const int width = (int)fmin(ceil(scale * rect_right(area)), image->width) - x;
    const int height = (int)fmin(ceil(scale * rect_bottom(area)), image->height) - y;
    if (area.width > 0 && width > 0 && height > 0) {
        draw_panel(cr, self->panel, (Rect){x / scale, y / scale, width / scale, height / scale});
        cairo_surface_flush(self->picture);
        XPutImage(self->display, self->window, self->context, image, x, y, x, y, (unsigned)width,
                  (unsigned)height);
    }
}

void x11_repair(X11Window* self)
{
    Panel* panel = self->panel;
    cairo_surface_t* picture = self->picture;
    if (panel->damage == 0 || !self->shown || cairo_surface_status(picture)) {
        return;
    }
    XImage* image = XCreateImage(self->display, self->visual, DEPTH_BITS, ZPixmap, 0,
                                 (char*)cairo_image_surface_get_data(picture),
                                 (unsigned)cairo_image_surface_get_width(picture),
                                 (unsigned)cairo_image_surface_get_height(picture), 32,
                                 cairo_image_surface_get_stride(picture));
    if (!image) {
        return;
    }
    cairo_t* cr = cairo_create(picture);
    cairo_scale(cr, self->scale, self->scale);
    if (panel->damage == ALL_PARTS) {
        present(self, cr, image, panel->layout.whole);
    }
    for (int part = 0; panel->damage != ALL_PARTS && part < PARTS; ++part) {
        if (panel->damage & 1U << part) {
            present(self, cr, image, draw_live_area(panel, (Part)part));
        }
    }
    panel->damage = 0;
    cairo_destroy(cr);
    XFree(image);                /* and not its pixels, which are the picture's */
    XSync(self->display, False); /* so that a slow server drops frames, and does not queue them */
}
