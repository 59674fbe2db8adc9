/* The results of a fit whose record has no checksums, known by their form and their age. */
#ifndef IH_UNSUMMED_H
#define IH_UNSUMMED_H

#include "tool/problem/record.h"

/* Whether that file of the folder is what the record's fit wrote, as far as can be told. */
bool ih_unsummed_is_result(const ih_record_file *record, const char *folder, const char *name);

#endif
