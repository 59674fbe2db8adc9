#include "tool/log/log.h"
#include "tests/fuzz/input.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    IH_SCRATCH(pool);
    ih_log log;
    ih_error error = {""};
    size_t column = 0;
    if (ih_log_read(&log, fuzz_file(bytes, size), &(ih_log_options){0}, &pool, &error) == IH_OK) {
        if (log.rows == 0 || log.axis >= log.columns)
            abort();
        ih_log_find(&log, "T1", &column, &error);
    } else if (!*error.message) {
        abort();
    }
    return 0;
}
