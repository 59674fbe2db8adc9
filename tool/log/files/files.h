/* The kinds of file that hold a log. Each gives text, or else the sheets of a workbook. */
#ifndef IH_LOG_FILES_H
#define IH_LOG_FILES_H

#include "tool/log/files/grid.h"

typedef struct {
    const char *name;
    bool hidden;
    ih_grid grid; /* empty unless the sheet is wanted */
} ih_sheet;

typedef struct {
    ih_sheet *sheets;
    size_t count;
} ih_book;

/* book.c: the sheet that `sheet` under [data] names, or else each that is visible. */
bool ih_wants_sheet(const ih_reader *reader, const ih_book *book, size_t sheet);
/* Reads the table of the sheet that holds the log. */
int ih_read_book(ih_reader *reader, const ih_book *book);

int ih_open_xlsx(const ih_reader *reader, ih_text *bytes, ih_book *book);
int ih_open_xls(const ih_reader *reader, const ih_text *bytes, ih_book *book);
/* These replace the bytes. A MATLAB file's variables become columns that are parted by tabs. */
int ih_open_mat(const ih_reader *reader, ih_text *bytes);
int ih_open_gzip(const ih_reader *reader, ih_text *bytes);

/* libraries.c: few logs need matio or FreeXL, and matio brings dozens of libraries with it. So they
 * are loaded only then. Fills in a structure of function pointers, one for each name. */
int ih_load_library(const ih_reader *reader, const char *library, const char *package,
                    const char *const *names, void *functions);

/* A file in memory with a path, for libraries that open nothing else. */
typedef struct {
    int descriptor;
    char path[32];
} ih_memory_file;

#define IH_MEMORY_FILE(name) \
    ih_memory_file name __attribute__((cleanup(ih_memory_file_close))) = {-1}
int ih_memory_file_open(ih_memory_file *self, const ih_reader *reader, const ih_text *bytes);
void ih_memory_file_close(ih_memory_file *self);

#endif
