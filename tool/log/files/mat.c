/* A MATLAB file, through matio. Its log is the real vectors and matrices that have one length. */
#include "tool/log/files/files.h"

#include "common/c_locale.h"

#include <matio.h>
#include <string.h>

#ifndef IH_MATIO
#define IH_MATIO "libmatio.so"
#endif

/* An array this short is taken for a list of constants, beside a longer one. */
enum { FEW_ROWS = 16, DEEPEST = 4, LISTED = 12 };

typedef struct {
    __typeof__(Mat_Open) *open;
    __typeof__(Mat_Close) *close;
    __typeof__(Mat_VarReadNext) *next;
    __typeof__(Mat_VarFree) *free;
    __typeof__(Mat_VarGetNumberOfFields) *field_count;
    __typeof__(Mat_VarGetStructFieldnames) *field_names;
    __typeof__(Mat_VarGetStructFieldByIndex) *field;
    __typeof__(Mat_LogInitFunc) *log_to;
} library;

static const char *const functions[] = {"Mat_Open",
                                        "Mat_Close",
                                        "Mat_VarReadNext",
                                        "Mat_VarFree",
                                        "Mat_VarGetNumberOfFields",
                                        "Mat_VarGetStructFieldnames",
                                        "Mat_VarGetStructFieldByIndex",
                                        "Mat_LogInitFunc",
                                        NULL};

/* Its rows run along its longer side. */
typedef struct {
    const char *path; /* such as run.T */
    double *values;   /* column by column */
    size_t rows, columns;
} array;

typedef struct {
    library mat;
    const ih_reader *reader;
    array *arrays;
    size_t count;
} contents;

/* matio reports damage only to a callback that has no context. */
static _Thread_local bool complained;

// NOLINTNEXTLINE(readability-non-const-parameter): matio's callback
static void take_complaint(int level, char *message)
{
    (void)message;
    complained |= level == MATIO_LOG_LEVEL_ERROR || level == MATIO_LOG_LEVEL_CRITICAL;
}

static double element(const matvar_t *variable, size_t i)
{
    switch (variable->class_type) {
    case MAT_C_DOUBLE:
        return ((const double *)variable->data)[i];
    case MAT_C_SINGLE:
        return ((const float *)variable->data)[i];
    case MAT_C_INT8:
        return ((const int8_t *)variable->data)[i];
    case MAT_C_UINT8:
        return ((const uint8_t *)variable->data)[i];
    case MAT_C_INT16:
        return ((const int16_t *)variable->data)[i];
    case MAT_C_UINT16:
        return ((const uint16_t *)variable->data)[i];
    case MAT_C_INT32:
        return ((const int32_t *)variable->data)[i];
    case MAT_C_UINT32:
        return ((const uint32_t *)variable->data)[i];
    case MAT_C_INT64:
        return (double)((const int64_t *)variable->data)[i];
    default:
        return (double)((const uint64_t *)variable->data)[i];
    }
}

static void take_array(contents *self, const matvar_t *variable, const char *path)
{
    const size_t height = variable->dims[0], width = variable->dims[1];
    if (variable->isComplex || !variable->data || variable->data_size <= 0 || height == 0 ||
        width > variable->nbytes / (size_t)variable->data_size / height || height * width < 2)
        return;
    const bool turned = width > height;
    const array own = {path, ih_doubles(self->reader->scratch, height * width),
                       turned ? width : height, turned ? height : width};
    for (size_t i = 0; i < height * width; i++)
        own.values[turned ? i % height * width + i / height : i] = element(variable, i);
    IH_GROW(self->reader->scratch, self->arrays, self->count);
    self->arrays[self->count++] = own;
}

// NOLINTNEXTLINE(misc-no-recursion): DEEPEST bounds it
static void take_variable(contents *self, matvar_t *variable, const char *path, size_t depth)
{
    if (!variable || variable->rank != 2 || !variable->dims)
        return;
    if (variable->class_type >= MAT_C_DOUBLE && variable->class_type <= MAT_C_UINT64)
        take_array(self, variable, path);
    if (variable->class_type != MAT_C_STRUCT || depth == DEEPEST || !variable->data)
        return;
    char *const *names = self->mat.field_names(variable);
    const size_t count = variable->dims[0] * variable->dims[1];
    for (size_t i = 0; i < count && names; i++) {
        const char *own =
            count > 1 ? ih_format(self->reader->scratch, "%s(%zu)", path, i + 1) : path;
        for (size_t f = 0; f < self->mat.field_count(variable); f++)
            take_variable(self, self->mat.field(variable, f, i),
                          ih_format(self->reader->scratch, "%s.%s", own, names[f] ? names[f] : ""),
                          depth + 1);
    }
}

static uint32_t word_at(const char *at, bool swapped)
{
    uint32_t word = 0;
    memcpy(&word, at, sizeof word);
    return swapped ? __builtin_bswap32(word) : word;
}

/* matio leaves zeros for what a file that was cut short lacks. So the sizes of the variables must
 * add up to the file's. In version 5 each follows a type; version 4 gives a type, rows, columns,
 * whether it is complex and the length of the name; and HDF5 checks version 7.3 itself. */
static bool is_whole(const ih_text *bytes)
{
    static const double widths[10] = {8, 4, 4, 2, 2, 1};
    const bool old = memchr(bytes->bytes, '\0', 4), swapped = !old && bytes->bytes[126] == 'M';
    if (!old && bytes->bytes[swapped ? 124 : 125] != 1)
        return true;
    const size_t head = old ? 20 : 8;
    size_t next = old ? 0 : 128;
    while (next + head <= bytes->size) {
        const char *at = bytes->bytes + next;
        double size = word_at(at + 4, swapped);
        if (old)
            size = size * word_at(at + 8, false) * widths[word_at(at, false) / 10 % 10] *
                       (1 + (word_at(at + 12, false) != 0)) +
                   word_at(at + 16, false);
        if (size > (double)(bytes->size - next - head))
            return false;
        next += head + (size_t)size;
    }
    return true;
}

static int read_contents(contents *self, const ih_text *bytes)
{
    IH_MEMORY_FILE(copy);
    const ih_reader *reader = self->reader;
    IH_TRY(ih_load_library(reader, IH_MATIO, "libmatio-dev", functions, &self->mat));
    IH_TRY(ih_memory_file_open(&copy, reader, bytes));
    self->mat.log_to("invheat", take_complaint);
    complained = false;
    mat_t *file = is_whole(bytes) ? self->mat.open(copy.path, MAT_ACC_RDONLY) : NULL;
    for (matvar_t *variable = NULL; file && (variable = self->mat.next(file));) {
        if (variable->name && *variable->name)
            take_variable(self, variable, ih_cell_text(ih_cell_of(variable->name), reader->scratch),
                          0);
        self->mat.free(variable);
    }
    if (file)
        self->mat.close(file);
    if (!file || complained)
        return ih_refuse_line(reader, 0, "is a damaged MATLAB file; save it again, or as CSV");
    if (self->count == 0)
        return ih_refuse_line(reader, 0,
                              "has no real vector or matrix. Only MATLAB can open a table, a "
                              "timetable or a datetime, so save those with writetable");
    return IH_OK;
}

static const char *list_arrays(const contents *self)
{
    const char *list = "";
    for (size_t i = 0; i < self->count && i < LISTED; i++)
        list = ih_format(self->reader->scratch, "%s%s%s (%zu x %zu)", list, i ? ", " : "",
                         self->arrays[i].path, self->arrays[i].rows, self->arrays[i].columns);
    return self->count > LISTED ? ih_format(self->reader->scratch, "%s, ...", list) : list;
}

/* Appends the longest of the arrays that have this name, or are fields of it; or of all. *whole
 * says whether those can be only one log. */
static void pick(const contents *self, const char *name, contents *picked, bool *whole)
{
    const size_t length = strlen(name), before = picked->count;
    size_t longest = 0, matrices = 0;
    bool *named = IH_NEW(self->reader->scratch, bool, self->count);
    for (size_t i = 0; i < self->count; i++) {
        const array *own = &self->arrays[i];
        named[i] = !length || (strncmp(own->path, name, length) == 0 &&
                               strchr(".(", own->path[length]) != NULL);
        longest = named[i] && own->rows > longest ? own->rows : longest;
    }
    for (size_t i = 0; i < self->count; i++) {
        const array *own = &self->arrays[i];
        *whole &= !named[i] || own->rows == longest || own->rows <= FEW_ROWS;
        if (!named[i] || own->rows < longest)
            continue;
        matrices += own->columns > 1;
        IH_GROW(self->reader->scratch, picked->arrays, picked->count);
        picked->arrays[picked->count++] = *own;
    }
    /* Matrices without a vector of times each have their own. */
    *whole &= picked->count > before && (matrices < 2 || matrices < picked->count - before);
}

static int pick_arrays(const contents *self, contents *picked)
{
    const ih_reader *reader = self->reader;
    const char *wanted = reader->options->variable;
    const ih_words names = ih_words_split(wanted ? wanted : "", reader->scratch);
    bool whole = true;
    if (names.count == 0)
        pick(self, "", picked, &whole);
    for (size_t i = 0; i < names.count; i++)
        pick(self, names.word[i], picked, &whole);
    for (size_t i = 1; i < picked->count; i++)
        whole &= picked->arrays[i].rows == picked->arrays[0].rows;
    if (!whole)
        return ih_refuse_line(reader, 0,
                              "%s; set variable under [data] to a matrix, or to vectors of one "
                              "length, among: %s",
                              wanted ? ih_format(reader->scratch, "'%s' is not one table", wanted)
                                     : "holds more than one table",
                              list_arrays(self));
    if (!wanted && picked->count < self->count)
        ih_log_note(reader, 0, "read the arrays of %zu rows; variable under [data] picks among: %s",
                    picked->arrays->rows, list_arrays(self));
    return IH_OK;
}

/* The fields of one structure need not repeat its name. */
static size_t shared_prefix(const contents *self)
{
    const char *first = self->arrays->path;
    size_t length = strlen(first);
    for (size_t i = 0; i < self->count; i++)
        while (length > 0 &&
               (first[length - 1] != '.' || strncmp(first, self->arrays[i].path, length) != 0))
            length--;
    return length;
}

/* A lone matrix has no header, so its columns go by number. */
static char *put_header(const contents *self, char *end)
{
    IH_SCRATCH(scratch);
    const size_t prefix = shared_prefix(self);
    if (self->count == 1 && self->arrays->columns > 1)
        return end;
    for (const array *own = self->arrays; own < self->arrays + self->count; own++)
        for (size_t c = 0; c < own->columns; c++)
            end = stpcpy(stpcpy(end, own->path + prefix),
                         own->columns > 1 ? ih_format(&scratch, "_%zu\t", c + 1) : "\t");
    end[-1] = '\n';
    return end;
}

int ih_open_mat(const ih_reader *reader, ih_text *bytes)
{
    IH_IN_C_LOCALE;
    contents all = {.reader = reader}, log = all;
    IH_TRY(read_contents(&all, bytes));
    IH_TRY(pick_arrays(&all, &log));
    size_t size = 1;
    for (size_t i = 0; i < log.count; i++)
        size += log.arrays[i].columns *
                (strlen(log.arrays[i].path) + (log.arrays[i].rows + 1) * IH_NUMBER_BYTES);
    if (log.count == 0 || size / IH_NUMBER_BYTES > IH_LOG_CELLS)
        return ih_refuse_line(reader, 0, "has more than the limit of %d cells", IH_LOG_CELLS);
    char *text = IH_NEW(reader->scratch, char, size), *end = put_header(&log, text);
    for (size_t row = 0; row < log.arrays->rows; row++) {
        for (const array *own = log.arrays; own < log.arrays + log.count; own++)
            for (size_t c = 0; c < own->columns; c++)
                end = stpcpy(ih_write_digits(own->values[c * own->rows + row], end), "\t");
        end[-1] = '\n';
    }
    *bytes = (ih_text){text, (size_t)(end - text)};
    return IH_OK;
}
