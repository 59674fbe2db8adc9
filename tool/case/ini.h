/* inih, with the options that our files are written for. */
#ifndef IH_INI_H
#define IH_INI_H

#include <ini.h>

/* ini_parse_stream, whatever options the process has set; they are put back after. */
int ih_ini_parse(ini_reader next_line, ini_handler take_entry, void *state);

#endif
