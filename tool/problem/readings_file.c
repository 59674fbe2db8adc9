/* Readings as invheat writes them, which a fit reads back without [columns]. */
#include "tool/problem/sections.h"

#include "common/output.h"
#include "common/text.h"

#include <stdlib.h>
#include <string.h>

void ih_problem_write_header(const ih_problem *self, FILE *file)
{
    fputs(self->model->axis_column, file);
    for (size_t s = 0; s < self->layout.sensors; s++) {
        fputc(',', file);
        ih_csv_write_text(file, self->sensors[s].name);
    }
}

bool ih_has_own_header(const ih_problem *self, const char *path)
{
    IH_SCRATCH(scratch);
    char *header = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&header, &size),
         *file = ih_is_regular_file(path) ? fopen(path, "rb") : NULL;
    ih_problem_write_header(self, memory);
    fclose(memory);
    char *found = IH_NEW(&scratch, char, size + 2);
    const bool same = file && fread(found, 1, size + 1, file) > size &&
                      strncmp(found, header, size) == 0 && strchr(",\n", found[size]);
    if (file)
        fclose(file);
    free(header);
    return same;
}

static void write_row(const ih_problem *self, const double *readings, size_t row, bool drive,
                      FILE *file)
{
    const size_t sensors = self->layout.sensors;
    /* The start may have been taken from rows that are not fitted. */
    if (drive && self->starts_from_readings && self->layout.axis[row] < self->window.low)
        readings = self->observed;
    fprintf(file, "%.15g", self->layout.axis[row]);
    for (size_t s = 0; s < sensors; s++) {
        fputc(',', file);
        ih_csv_write_number(file, readings[row * sensors + s]);
    }
}

void ih_problem_write_readings(const ih_problem *self, const double *readings, bool drive,
                               FILE *file)
{
    IH_SCRATCH(scratch);
    size_t *written = IH_NEW(&scratch, size_t, self->drive_count), count = 0;
    ih_problem_write_header(self, file);
    for (size_t d = 0; drive && d < self->drive_count; d++) {
        if (ih_find_drive(self, self->drives[d].name) != d)
            continue;
        written[count++] = d;
        fputc(',', file);
        ih_csv_write_text(file, self->drives[d].name);
    }
    fputc('\n', file);
    for (const ih_run *run = self->runs; run < self->runs + self->run_count; run++) {
        for (size_t row = 0; row < run->rows; row++) {
            write_row(self, readings, run->first_row + row, drive, file);
            for (size_t i = 0; i < count; i++) {
                fputc(',', file);
                ih_csv_write_number(file, run->drives[written[i]].values[row]);
            }
            fputc('\n', file);
        }
    }
}
