#include "tests/fuzz/input.h"
#include "tool/problem/problem.h"

#include <string.h>

static bool names_a_file(const ih_case *source)
{
    for (size_t i = 0; i < source->count; i++)
        if (strncmp(source->entries[i].key, "file", 4) == 0)
            return true;
    return false;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    IH_SCRATCH(pool);
    ih_case source;
    ih_problem problem;
    ih_error error = {""};
    /* A case that names a file would have the fuzzer open whatever it likes. */
    if (ih_case_read(&source, fuzz_file(bytes, size), &pool, &error) != IH_OK ||
        names_a_file(&source))
        return 0;
    if (ih_problem_open(&problem, &source, IH_FOR_SIMULATING, &pool, &error) != IH_OK &&
        !*error.message)
        abort();
    return 0;
}
