/* Making logs, and reading them as a case's keys would. */
#ifndef IH_TEST_LOGS_H
#define IH_TEST_LOGS_H

#include "tool/log/log.h"

/* `keys` are those of [data], parted by ';'. A cell that is no reading is refused too. */
int test_read_log(ih_log *log, const char *path, const char *keys);
bool test_has_note(const ih_log *log, const char *words);

/* The readings that a column has, and their times. */
typedef struct {
    size_t column, count;
    double *times, *values;
} test_series;

/* "-" is the first column of readings. */
test_series test_series_of(const ih_log *log, const char *name);
/* Whether they are 21.5, 21.75 and 22 at 0, 90 and 180 s, as in the invented logs. */
bool test_is_the_usual_series(const test_series *found);

/* A workbook of one sheet, whose cells have the style 1 in that format. It is stored without
 * compression, so that a test can damage it. */
const char *test_workbook(const char *sheet, const char *format);
/* The XML of a sheet, from lines of cells parted by tabs. A number that starts with * has the style
 * 1, and a cell that is a lone < is merged with the one on its left. */
const char *test_sheet(const char *cells);
const char *test_gzip(const char *text);

#endif
