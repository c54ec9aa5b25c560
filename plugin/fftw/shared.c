/* Linked with the system's FFTW, whose planner the host and other plugins may be using too.
 *
 * The lock that this installs lives in libfftw3f_threads, so the plugin is linked never to be
 * unloaded. The planner is not ours to clean up. */
#include <fftw3.h>

__attribute__((constructor)) static void lock_planner(void)
{
    fftwf_make_planner_thread_safe();
}
