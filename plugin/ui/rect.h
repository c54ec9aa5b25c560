/* Rectangles, in points: pixels at a scale factor of 1. */
#pragma once

#include <math.h>
#include <stdbool.h>

typedef struct {
    double x, y;
} Point;

typedef struct {
    double x, y, width, height;
} Rect;

static inline double rect_right(Rect r)
{
    return r.x + r.width;
}

static inline double rect_bottom(Rect r)
{
    return r.y + r.height;
}

/* `across` from the left and `up` from the bottom, each from 0 to 1. */
static inline Point rect_point(Rect r, double across, double up)
{
    return (Point){r.x + across * r.width, r.y + (1 - up) * r.height};
}

static inline Point rect_centre(Rect r)
{
    return rect_point(r, 0.5, 0.5);
}

static inline Rect rect_inset(Rect r, double x, double y)
{
    return (Rect){r.x + x, r.y + y, r.width - 2 * x, r.height - 2 * y};
}

static inline bool rect_holds(Rect r, Point p)
{
    return p.x >= r.x && p.x < rect_right(r) && p.y >= r.y && p.y < rect_bottom(r);
}

static inline bool rect_meets(Rect a, Rect b)
{
    return a.x < rect_right(b) && b.x < rect_right(a) && a.y < rect_bottom(b) &&
           b.y < rect_bottom(a);
}

/* Each cuts a strip off `r`, and returns it. */
static inline Rect cut_left(Rect* r, double width)
{
    r->x += width;
    r->width -= width;
    return (Rect){r->x - width, r->y, width, r->height};
}

static inline Rect cut_right(Rect* r, double width)
{
    r->width -= width;
    return (Rect){rect_right(*r), r->y, width, r->height};
}

static inline Rect cut_top(Rect* r, double height)
{
    r->y += height;
    r->height -= height;
    return (Rect){r->x, r->y - height, r->width, height};
}

static inline Rect cut_bottom(Rect* r, double height)
{
    r->height -= height;
    return (Rect){r->x, rect_bottom(*r), r->width, height};
}
