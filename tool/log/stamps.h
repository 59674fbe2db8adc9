/* Clock times and dates, in the ways that loggers and spreadsheets write them. */
#ifndef IH_STAMPS_H
#define IH_STAMPS_H

#include "tool/log/cells.h"
#include "tool/log/log.h"

bool ih_stamp_parse(const char *text, ih_token *token);
/* Days since 1970 of a token's date, or NaN when it is no date in that order. A date that shows its
 * own order, by a month's name or a leading year, ignores the order given. */
double ih_date_days(double date, ih_date_order order);

#endif
