/* Counts what real-time code must never do. It needs Linux and glibc, and replaces the C library's
 * allocator and locks in any program that uses it, so it does not mix with a sanitizer. */
#pragma once

typedef struct {
    long allocations; /* and frees */
    long locks;
    long system_calls; /* each is counted and not made */
    long page_faults;
    long stack_bytes; /* the most in use, which is no offence in itself */
} Offences;

/* Runs `action` on a thread of its own, whose stack is already in memory. */
Offences watch(void (*action)(void* data), void* data);
