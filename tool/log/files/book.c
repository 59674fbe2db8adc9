/* Which sheet of a workbook holds the log. */
#include "tool/log/files/files.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LISTED = 12 };

typedef enum { NO_TABLE, A_TABLE, A_LOG } finding;

static const char *list_sheets(const ih_book *book, ih_pool *pool)
{
    const char *list = "";
    for (size_t s = 0; s < book->count && s <= LISTED; s++)
        list = ih_format(pool, "%s%s%s", list, s ? ", " : "",
                         s < LISTED ? book->sheets[s].name : "...");
    return list;
}

/* By its name, or else by its number from 1. */
static size_t find_sheet(const ih_book *book, const char *wanted)
{
    for (size_t s = 0; s < book->count; s++)
        if (strcasecmp(book->sheets[s].name, wanted) == 0)
            return s;
    return strspn(wanted, "0123456789") == strlen(wanted) ? strtoul(wanted, NULL, 10) - 1
                                                          : SIZE_MAX;
}

bool ih_wants_sheet(const ih_reader *reader, const ih_book *book, size_t sheet)
{
    const char *wanted = reader->options->sheet;
    return wanted ? find_sheet(book, wanted) == sheet : !book->sheets[sheet].hidden;
}

static int find_table(ih_reader *reader, const ih_sheet *sheet)
{
    ih_text text;
    IH_TRY(ih_grid_write(&sheet->grid, reader, &text));
    ih_begin_text(reader, &text, true);
    return ih_find_layout(reader);
}

/* Where a key says what the times are, any table may be the log. */
static finding look_at(const ih_reader *reader, const ih_sheet *sheet)
{
    IH_SCRATCH(scratch);
    const ih_log_options *options = reader->options;
    ih_log log = {reader->log->path};
    ih_error unused;
    ih_reader trial = *reader;
    trial.log = &log;
    trial.pool = trial.scratch = &scratch;
    trial.error = &unused;
    if (find_table(&trial, sheet) != IH_OK)
        return NO_TABLE;
    return trial.like_a_log || options->axis || options->interval > 0 || options->untimed ? A_LOG
                                                                                          : A_TABLE;
}

/* Among the sheets that look most like a log, the one with the most rows of numbers. */
static size_t choose(const ih_reader *reader, const ih_book *book)
{
    bool *seen = IH_NEW(reader->scratch, bool, book->count);
    size_t best = SIZE_MAX;
    for (finding most = NO_TABLE; most < A_LOG;) {
        size_t longest = SIZE_MAX, left = 0;
        for (size_t s = 0; s < book->count; s++) {
            if (seen[s] || !ih_wants_sheet(reader, book, s))
                continue;
            if (left++ == 0 ||
                book->sheets[s].grid.rows_of_values > book->sheets[longest].grid.rows_of_values)
                longest = s;
        }
        if (left == 0 || (left == 1 && best == SIZE_MAX))
            return left ? longest : best;
        seen[longest] = true;
        const finding own = look_at(reader, &book->sheets[longest]);
        best = own > most || best == SIZE_MAX ? longest : best;
        most = own > most ? own : most;
    }
    return best;
}

int ih_read_book(ih_reader *reader, const ih_book *book)
{
    const char *wanted = reader->options->sheet, *list = list_sheets(book, reader->scratch);
    const size_t chosen = choose(reader, book);
    if (chosen == SIZE_MAX)
        return ih_refuse_line(reader, 0, "has no sheet '%s' among: %s; set sheet under [data]",
                              wanted ? wanted : "that is visible", list);
    const ih_sheet *sheet = &book->sheets[chosen];
    const bool unasked = !wanted && book->count > 1;
    if (unasked)
        ih_log_note(reader, 0,
                    "read the sheet '%s', as no other has a longer log; sheet under [data] picks "
                    "among: %s",
                    sheet->name, list);
    if (find_table(reader, sheet) == IH_OK && ih_read_table(reader) == IH_OK)
        return IH_OK;
    return unasked ? ih_refuse(reader->error, NULL,
                               "%s. That is in the sheet '%s'; sheet under [data] picks among: %s",
                               reader->error->message, sheet->name, list)
                   : IH_BAD_INPUT;
}
