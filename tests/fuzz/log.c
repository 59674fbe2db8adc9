#include "tool/log/log.h"
#include "tests/fuzz/input.h"
#include "tool/log/formula.h"

#include <minizip/zip.h>
#include <string.h>

/* A changed zip only fails its checksums. So bytes that start with '<' are the parts of a workbook,
 * parted by form feeds, and are packed here. */
static const char *file_of(const uint8_t *bytes, size_t size)
{
    static const char *const parts[] = {"xl/workbook.xml", "xl/_rels/workbook.xml.rels",
                                        "xl/styles.xml", "xl/strings.xml", "xl/sheet.xml"};
    const char *path = fuzz_file(bytes, size);
    if (size == 0 || *bytes != '<')
        return path;
    zipFile zip = zipOpen(path, APPEND_STATUS_CREATE);
    const uint8_t *end = bytes + size;
    for (size_t i = 0; i < IH_LENGTH(parts); i++) {
        const uint8_t *feed = memchr(bytes, '\f', (size_t)(end - bytes));
        zipOpenNewFileInZip(zip, parts[i], NULL, NULL, 0, NULL, 0, NULL, 0, 0);
        zipWriteInFileInZip(zip, bytes, (unsigned)((feed ? feed : end) - bytes));
        zipCloseFileInZip(zip);
        bytes = feed ? feed + 1 : end;
    }
    zipClose(zip, NULL);
    return path;
}

static int any_column(void *context, const char *name, double *values)
{
    (void)context;
    *values = *name;
    return IH_OK;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    IH_SCRATCH(pool);
    ih_log log;
    ih_error error = {""};
    size_t column = 0;
    double value = 0;
    ih_formula_evaluate(ih_format(&pool, "%.*s", (int)size, (const char *)bytes),
                        &(ih_formula_source){1, any_column}, &value, &error);
    *error.message = '\0';
    const ih_log_options options = {.times_optional = size % 2, .interval = size % 11 == 0};
    if (ih_log_read(&log, file_of(bytes, size), &options, &pool, &error) == IH_OK) {
        if (log.rows == 0 || log.axis >= log.columns)
            abort();
        ih_log_find(&log, "T1", &column, &error);
        ih_log_describe(&log, log.rows, log.column[log.axis].values, &pool);
        ih_log_suspect_codes(&log, log.columns - 1, &pool);
    } else if (!*error.message) {
        abort();
    }
    return 0;
}
