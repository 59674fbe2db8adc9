#include "tests/support/test.h"

#include "common/output.h"
#include "common/text.h"

#include <stdlib.h>

/* Numbers of twelve digits or fewer, so that no rounding is in doubt. */
TEST(a_long_row_is_written_as_printf_writes_it)
{
    enum { COUNT = 3000 };
    ih_random random = ih_random_stream(1, IH_STREAM_SEARCH, 0, 0);
    double values[COUNT];
    char *wanted = IH_NEW(pool, char, (size_t)32 * COUNT), *end = wanted;
    for (int i = 0; i < COUNT; i++) {
        const double mantissa = i % 7 ? ih_random_between(&random, -10, 10) : 1;
        values[i] = strtod(ih_format(pool, "%.*fe%d", i % 12, mantissa, i % 31 - 16), NULL) + 0.0;
        end += sprintf(end, "%.12g%c", values[i], i + 1 < COUNT ? ',' : '\n');
    }
    char *found = IH_NEW(pool, char, (size_t)32 * COUNT);
    FILE *file = fmemopen(found, (size_t)32 * COUNT, "w");
    ih_csv_write_row(file, COUNT, values);
    fclose(file);
    EXPECT(ih_same(found, wanted));
}
