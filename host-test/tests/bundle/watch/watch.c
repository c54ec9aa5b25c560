#include "host-test/tests/bundle/watch/watch.h"

#include <check.h>
#include <dlfcn.h>
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <malloc.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
    STACK_BYTES = 256 * 1024
};

static _Thread_local volatile Offences counts;

/* NOLINTBEGIN(bugprone-reserved-identifier,bugprone-macro-parentheses,readability-*) */
#define EXPORTED __attribute__((visibility("default")))

#define COUNT_ALLOCATOR(Result, name, parameters, arguments)                                       \
    Result __libc_##name parameters;                                                               \
    EXPORTED Result name parameters                                                                \
    {                                                                                              \
        ++counts.allocations;                                                                      \
        return __libc_##name arguments;                                                            \
    }

#define COUNT_LOCK(name, Lock)                                                                     \
    EXPORTED int name(Lock* lock)                                                                  \
    {                                                                                              \
        ++counts.locks;                                                                            \
        return ((int (*)(Lock*))dlsym(RTLD_NEXT, #name))(lock);                                    \
    }

COUNT_ALLOCATOR(void*, malloc, (size_t size), (size))
COUNT_ALLOCATOR(void*, calloc, (size_t count, size_t size), (count, size))
COUNT_ALLOCATOR(void*, realloc, (void* old, size_t size), (old, size))
COUNT_ALLOCATOR(void*, memalign, (size_t alignment, size_t size), (alignment, size))
COUNT_ALLOCATOR(void, free, (void* old), (old))
COUNT_LOCK(pthread_mutex_lock, pthread_mutex_t)
COUNT_LOCK(pthread_mutex_trylock, pthread_mutex_t)
COUNT_LOCK(pthread_rwlock_rdlock, pthread_rwlock_t)
COUNT_LOCK(pthread_rwlock_wrlock, pthread_rwlock_t)
COUNT_LOCK(pthread_spin_lock, pthread_spinlock_t)
COUNT_LOCK(sem_wait, sem_t)

EXPORTED void* aligned_alloc(size_t alignment, size_t size)
{
    return memalign(alignment, size);
}

EXPORTED int posix_memalign(void** memory, size_t alignment, size_t size)
{
    *memory = memalign(alignment, size);
    return *memory ? 0 : ENOMEM;
}
/* NOLINTEND(bugprone-reserved-identifier,bugprone-macro-parentheses,readability-*) */

static void count_system_call(int signal)
{
    (void)signal;
    ++counts.system_calls;
}

/* From now on this thread gets SIGSYS for every call but the three that the watch itself makes. */
static bool trap_system_calls(void)
{
    struct sock_filter filter[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ, SYS_getrusage, 3, 0),
        BPF_JUMP(BPF_JMP | BPF_JEQ, SYS_rt_sigreturn, 2, 0),
        BPF_JUMP(BPF_JMP | BPF_JEQ, SYS_exit, 1, 0),
        BPF_STMT(BPF_RET, SECCOMP_RET_TRAP),
        BPF_STMT(BPF_RET, SECCOMP_RET_ALLOW),
    };
    const struct sock_fprog program = {sizeof filter / sizeof *filter, filter};
    return sigaction(SIGSYS, &(struct sigaction){.sa_handler = count_system_call}, NULL) == 0 &&
           prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
           prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) == 0;
}

static long page_faults(void)
{
    struct rusage usage = {0};
    getrusage(RUSAGE_THREAD, &usage);
    return usage.ru_minflt + usage.ru_majflt;
}

typedef struct {
    void (*action)(void* data);
    void* data;
    bool trapped;
    const char* top; /* of the stack that the action has */
    Offences offences;
} Job;

static void* watched_thread(void* argument)
{
    Job* job = argument;
    job->top = __builtin_frame_address(0);
    job->trapped = trap_system_calls();
    counts = (Offences){.page_faults = -page_faults()};
    job->action(job->data);
    counts.page_faults += page_faults();
    job->offences = counts;
    syscall(SYS_exit, 0); /* a return would make system calls */
    return NULL;
}

Offences watch(void (*action)(void* data), void* data)
{
    static _Alignas(4096) char stack[STACK_BYTES];
    memset(stack, 1, sizeof stack);

    mallopt(M_ARENA_MAX, 1); /* a thread's own heap would need system calls */

    Job job = {.action = action, .data = data};
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    pthread_attr_setstack(&attributes, stack, sizeof stack);
    ck_assert_int_eq(pthread_create(&thread, &attributes, watched_thread, &job), 0);
    pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
    ck_assert_msg(job.trapped, "the kernel does not let this process filter its system calls");
    const char* deepest = stack;
    while (*deepest == 1) {
        ++deepest;
    }
    job.offences.stack_bytes = job.top - deepest;
    return job.offences;
}
