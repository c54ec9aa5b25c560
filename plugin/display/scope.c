#include "plugin/display/scope.h"

#include "plugin/display/sketch.h"

static const double FRAME_S = 0.04;     /* shorter than a gap between words */
static const double HUM_FRAME_S = 0.17; /* parts one harmonic from the next */

void scope_init(Scope* scope, Snapshot* snapshot, const Variant* variant)
{
    *scope = (Scope){snapshot, variant->legend, variant->ports.channels,
                     .view.rate = snapshot->layout.rate};
    pthread_mutex_init(&scope->lock, NULL);
}

void scope_destroy(Scope* scope)
{
    if (scope->furnished) {
        fft_release();
    }
    arena_free(&scope->arena);
    pthread_mutex_destroy(&scope->lock);
}

static bool furnish(Scope* scope, SketchKind kind)
{
    View* view = &scope->view;
    tap_furnish(&scope->tap, &scope->arena, scope->channels, view->rate);
    scope->analyser = analyser_make(&scope->arena, view->rate, scope->channels,
                                    kind == SKETCH_HUM ? HUM_FRAME_S : FRAME_S);
    if (scope->arena.failed || !fft_acquire()) {
        arena_free(&scope->arena);
        scope->arena = (Arena){0};
        return false;
    }
    for (int t = 0; t < TRACES; ++t) {
        for (int i = 0; i < VIEW_COLUMNS; ++i) {
            view->history[t][i] = view->spectrum[t][i % VIEW_BANDS] = VIEW_SILENT_DB;
        }
    }
    return true;
}

static double control(const Scope* scope, uint32_t index)
{
    return index == NO_CONTROL ? 0 : (double)atomic_load(&scope->controls[index]);
}

/* What was tapped under another wiring would be misread, and is dropped. */
static void analyse(Scope* scope, const Legend* legend)
{
    Tap* tap = &scope->tap;
    Analyser* analyser = &scope->analyser;
    static const float open_loop[VIEW_BANDS];
    const bool removing = legend->looks[(int)control(scope, legend->status)].removing;
    const float* loop = removing ? scope->loop : open_loop;
    const Wiring wiring = {(uint32_t)control(scope, legend->latency),
                           control(scope, legend->monitor) >= 0.5,
                           legend->sketch == SKETCH_LOOP ? loop : NULL};
    if (!atomic_load(&tap->open) || wiring.latency != scope->wiring.latency ||
        wiring.monitor_removed != scope->wiring.monitor_removed) {
        scope->wiring = wiring;
        scope->position = tap_open(tap);
        analyser_forget(analyser, &scope->view);
    }
    const uint32_t written = atomic_load(&tap->written);
    for (; written - scope->position >= analyser->size + wiring.latency;
         scope->position += analyser->hop) {
        analyser_take(analyser, tap, scope->position, &wiring, &scope->view);
    }
    atomic_store(&tap->released, scope->position);
    analyser_finish(analyser, &scope->view);
    if (!removing) {
        analyser_forget(analyser, &scope->view);
    }
}

static Sketch draw_sketch(Scope* scope, const Legend* legend, const Path* path)
{
    const Layout* layout = &scope->snapshot->layout;
    const Analyser* analyser = &scope->analyser;
    const double setting = control(scope, legend->setting);
    switch (legend->sketch) {
    case SKETCH_PATH:
        return sketch_path(layout, path, scope->view.sketch.outlasted);
    case SKETCH_LEAKS:
        return sketch_leaks(layout, path);
    case SKETCH_LOOP: {
        Path at_rate = *path;
        at_rate.rate = layout->rate;
        return sketch_loop(&at_rate, setting, analyser->samples, analyser->bins[0], scope->loop);
    }
    default:
        return sketch_hum(analyser->sums[TRACE_REMOVED], analyser->size / 2,
                          layout->rate / analyser->size, setting);
    }
}

/* What a far longer filter removed says nothing of this one. */
static void renew_sketch(Scope* scope, const Legend* legend)
{
    const float span_ms = scope->view.sketch.span_ms;
    scope->view.sketch = draw_sketch(scope, legend, &snapshot_hold(scope->snapshot)->path);
    snapshot_release(scope->snapshot);
    if (scope->view.sketch.span_ms < span_ms / 2) {
        analyser_forget(&scope->analyser, &scope->view);
    }
}

bool scope_look(Scope* scope, bool sketch, View* view)
{
    const Legend* legend = scope->legend;
    pthread_mutex_lock(&scope->lock);
    const bool furnished = scope->furnished = scope->furnished || furnish(scope, legend->sketch);
    if (furnished) {
        analyse(scope, legend);
        if (sketch) {
            renew_sketch(scope, legend);
        }
        *view = scope->view;
    }
    pthread_mutex_unlock(&scope->lock);
    return furnished;
}
