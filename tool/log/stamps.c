#include "tool/log/stamps.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>
#include <time.h>

enum { FIELD = 10000 };

static bool is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

/* Returns how many digits it read. */
static int take_whole(const char **at, int *value)
{
    int count = 0;
    for (*value = 0; is_digit(**at) && count < 9; count++)
        *value = 10 * *value + *(*at)++ - '0';
    return count;
}

static bool take(const char **at, const char *word)
{
    const bool found = strncasecmp(*at, word, strlen(word)) == 0;
    *at += found ? strlen(word) : 0;
    return found;
}

static bool take_zone(const char **at, ih_token *token)
{
    if (take(at, "Z"))
        return true;
    if (take(at, "UTC") || take(at, "GMT"))
        *at += **at == ' ';
    if (**at != '+' && **at != '-')
        return true;
    const double sign = *(*at)++ == '+' ? 1 : -1;
    int hours = 0, minutes = 0;
    const int digits = take_whole(at, &hours);
    if (digits == 4) {
        minutes = hours % 100;
        hours /= 100;
    } else if (digits != 2 || (take(at, ":") && take_whole(at, &minutes) != 2)) {
        return false;
    }
    token->value -= sign * (3600 * hours + 60 * minutes);
    return true;
}

/* H:MM[:SS[.fff]] [AM|PM] [zone]; BenchLink writes the milliseconds after a third colon. */
static bool parse_clock(const char *at, bool dated, ih_token *token)
{
    int hours = 0, minutes = 0, seconds = 0, part = 0;
    if (!take_whole(&at, &hours) || !take(&at, ":") || !take_whole(&at, &minutes))
        return false;
    const bool full = take(&at, ":");
    if ((full && !take_whole(&at, &seconds)) || minutes > 59 || seconds > 60 ||
        (dated && hours > 24))
        return false;
    double fraction = 0;
    token->fraction = *at && strchr(full ? ".,:" : ".,", *at) && is_digit(at[1]);
    if (token->fraction) {
        const bool milliseconds = *at++ == ':';
        const int digits = take_whole(&at, &part);
        fraction = part / pow(10, milliseconds && digits < 3 ? 3 : digits);
    }
    at += *at == ' ';
    const bool morning = take(&at, "AM") || take(&at, "a.m."),
               afternoon = take(&at, "PM") || take(&at, "p.m.");
    if (morning || afternoon)
        hours = hours % 12 + 12 * afternoon;
    token->has_clock = true;
    token->short_clock = !full && !dated && !morning && !afternoon;
    token->value = 3600.0 * hours + 60 * minutes + seconds + (full ? fraction : 60 * fraction);
    at += *at == ' ';
    return (!dated || take_zone(&at, token)) && !*at;
}

/* One field of a date. Returns its digits, or -1 for the name of a month. */
static int take_field(const char **at, int *value)
{
    static const char *const months[] = {"jan", "feb", "mar", "apr", "may", "jun",
                                         "jul", "aug", "sep", "oct", "nov", "dec"};
    for (*value = 1; *value <= 12 && !is_digit(**at); ++*value) {
        if (!take(at, months[*value - 1]))
            continue;
        while (isalpha((unsigned char)**at))
            ++*at;
        return -1;
    }
    return take_whole(at, value);
}

static double pack(const int field[3], ih_date_order order)
{
    return ((double)order * FIELD + field[0]) * FIELD * FIELD + (double)field[1] * FIELD + field[2];
}

static bool parse_date(const char *at, ih_token *token)
{
    int field[3], digits[3];
    char between[2] = {0};
    for (size_t i = 0; i < 3; i++) {
        digits[i] = take_field(&at, &field[i]);
        if (digits[i] == 0 || digits[i] == 3 || digits[i] > 4 ||
            (i < 2 && (!*at || !strchr("-/., ", *at))))
            return false;
        if (i < 2) {
            between[i] = *at++;
            at += *at == ' ';
        }
    }
    const bool named = digits[0] < 0 || digits[1] < 0;
    if (digits[2] < 0 || digits[1] > 2 ||
        (!named && (between[0] != between[1] || strchr(", ", between[0]))))
        return false;
    ih_date_order order = digits[0] == 4 ? IH_YEAR_FIRST : IH_EITHER_ORDER;
    if (order == IH_EITHER_ORDER && (named || between[0] == '.'))
        order = digits[0] < 0 ? IH_MONTH_FIRST : IH_DAY_FIRST;
    *token = (ih_token){IH_DATE, .date = pack(field, order)};
    /* "21.3.4" is a slip of the finger, not a date. */
    if (digits[0] < 4 && digits[2] < 2)
        return false;
    return !*at || (strchr("T_, ", *at) && parse_clock(at + 1 + strspn(at + 1, " "), true, token));
}

bool ih_stamp_parse(const char *text, ih_token *token)
{
    *token = (ih_token){IH_CLOCK};
    return parse_clock(text, false, token) || parse_date(text, token);
}

double ih_date_days(double date, ih_date_order order)
{
    const int64_t packed = (int64_t)date;
    const int field[] = {(int)(packed / FIELD / FIELD % FIELD), (int)(packed / FIELD % FIELD),
                         (int)(packed % FIELD)};
    const ih_date_order own = (ih_date_order)(packed / FIELD / FIELD / FIELD);
    order = own == IH_EITHER_ORDER ? order : own;
    const int year = field[order == IH_YEAR_FIRST ? 0 : 2], month = field[order != IH_MONTH_FIRST];
    const int day = field[order == IH_YEAR_FIRST ? 2 : order == IH_MONTH_FIRST];
    struct tm civil = {
        .tm_year = year < 100 ? year + 100 : year - 1900, .tm_mon = month - 1, .tm_mday = day};
    const double days = (double)timegm(&civil) / 86400;
    return civil.tm_mon == month - 1 && civil.tm_mday == day ? days : NAN;
}
