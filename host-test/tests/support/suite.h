/* Each test program defines its suite, and shares the main() that runs it. */
#pragma once

#include <check.h>

/* Adds the program's tests, and returns its name. */
const char* add_tests(TCase* tests);
