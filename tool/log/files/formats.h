/* A workbook's number formats (ECMA-376, 18.8.30 and 18.8.31), as far as they say what a number is.
 */
#ifndef IH_FORMATS_H
#define IH_FORMATS_H

#include "tool/log/units.h"

enum { IH_MOST_DIGITS = 60, IH_SHOWN_BYTES = 96 };

typedef struct {
    enum { IH_SHOWN_AS_NUMBER, IH_SHOWN_AS_CLOCK, IH_SHOWN_AS_DATE } shown;
    bool exact;          /* a clock that cannot be minutes and seconds typed as hours and minutes */
    const ih_unit *unit; /* that is shown after a number, or NULL */
} ih_number_format;

ih_number_format ih_format_of_id(size_t id);
ih_number_format ih_format_of_code(const char *code);
/* Writes a number of at most IH_MOST_DIGITS letters as a text that says all that its format does.
 */
void ih_show_number(const char *digits, const ih_number_format *format, bool from_1904,
                    char text[IH_SHOWN_BYTES]);

#endif
