/* Functions and sequences, as a case file writes them. */
#ifndef IH_FUNCTION_H
#define IH_FUNCTION_H

#include "tool/case/keys.h"

enum { IH_ROW_LIMIT = 50000000 };

extern const char ih_function_help[];

/* Otherwise it is the name of a data column. */
bool ih_function_is_written_out(const char *text);
/* Fills value->profile from its text, for the domain [low, high]. */
int ih_function_parse(ih_value *value, double low, double high, ih_pool *pool, ih_error *error);
/* The same from its first word and the numbers after that, which must last as long as it does. */
int ih_function_tabulate(ih_value *value, const char *shape, size_t count, const double *numbers,
                         double low, double high, ih_pool *pool, ih_error *error);
/* Fills value->list from "A B C ...", "A to B count N" or "A to B step S". Never descends. */
int ih_sequence_parse(ih_value *value, ih_pool *pool, ih_error *error);

#endif
