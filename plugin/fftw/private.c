/* Linked with a private copy of FFTW, whose planner nothing else in the process can reach. */
#include <fftw3.h>

/* The planner's tables would leak each time that a host unloads the plugin. */
__attribute__((destructor)) static void free_planner(void)
{
    fftwf_cleanup();
}
