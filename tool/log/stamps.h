/* Clock times and dates, in the ways that loggers and spreadsheets write them. */
#ifndef IH_STAMPS_H
#define IH_STAMPS_H

#include "tool/log/cells.h"
#include "tool/log/log.h"

bool ih_stamp_parse(const char *text, ih_token *token);
double ih_date_pack(int year, int month, int day);
/* Such dates have their day first, nearly everywhere. */
bool ih_date_is_dotted(double date);
/* The seconds of what only looked like a date, as 10.20.30 does; or NaN. */
double ih_date_as_clock(double date);
/* Days since 1970 of a token's date, or NaN when it is no date in that order. A date that shows its
 * own order, by a leading month's name or year of four digits, ignores the order given. */
double ih_date_days(double date, ih_date_order order);

#endif
