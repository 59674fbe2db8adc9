#include "tool/log/reader.h"

#include "common/encoding.h"

void ih_log_note(const ih_reader *self, const char *note)
{
    ih_log *log = self->log;
    IH_GROW(self->pool, log->notes, log->note_count);
    log->notes[log->note_count++] = ih_format(self->pool, "%s: %s", log->path, note);
}

int ih_log_read(ih_log *self, const char *path, const ih_log_options *options, ih_pool *pool,
                ih_error *error)
{
    IH_SCRATCH(scratch);
    *self = (ih_log){.path = path};
    ih_reader reader = {self,  options,
                        pool,  &scratch,
                        error, .record.cells = IH_NEW(&scratch, ih_cell, IH_LOG_COLUMNS)};
    ih_text text;
    bool guessed = false;
    IH_TRY(ih_text_load(&text, path, IH_LOG_BYTES, options->encoding, &guessed, &scratch, error));
    if (guessed)
        ih_log_note(&reader, "is not Unicode, so its names were read as Windows-1252; encoding "
                             "under [data] overrides this");
    IH_TRY(ih_find_layout(&reader, text.bytes));
    IH_TRY(ih_name_columns(&reader, text.bytes));
    IH_TRY(ih_read_rows(&reader));
    return ih_resolve_axis(&reader);
}

int ih_log_check(const ih_log *self, size_t column, ih_error *error)
{
    IH_SCRATCH(scratch);
    const ih_log_column *checked = &self->column[column];
    if (checked->junk == 0)
        return IH_OK;
    return ih_refuse(error, NULL, "%s:%zu: '%s' under '%s' %s", self->path, checked->junk_line,
                     checked->junk_text, ih_log_label(self, column, &scratch), checked->junk_cause);
}

bool ih_log_holds_readings(const ih_log *self, size_t column)
{
    const ih_log_column *own = &self->column[column];
    if (own->bookkeeping)
        return false;
    /* A named column with every reading missing is a dead channel, and keeps its place. */
    return own->present > 0 ? 3 * own->present >= own->junk : own->junk == 0 && *own->name;
}
