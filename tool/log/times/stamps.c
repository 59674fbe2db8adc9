#include "tool/log/stamps.h"

#include "tool/log/times/clocks.h"

#include <math.h>
#include <time.h>

enum { FIELD = 10000 };

/* What a date shows of its own order, beyond the values of ih_date_order. */
enum { NAMED_IN_THE_MIDDLE = IH_YEAR_FIRST + 1, DOTTED };

static void skip_letters(const char **at)
{
    while ((**at >= 'a' && **at <= 'z') || (**at >= 'A' && **at <= 'Z') ||
           (unsigned char)**at > 127)
        ++*at;
}

/* One field of a date. Returns its digits, or -1 for the name of a month. */
static int take_field(const char **at, int *value)
{
    /* English; then where German, French, Spanish, Portuguese, Italian or Dutch differ. */
    static const char *const months[] = {
        "jan", "feb", "mar", "apr", "may", "jun",  "jul",  "aug",  "sep", "oct", "nov", "dec",
        "ene", "fév", "mär", "avr", "mai", "juin", "juil", "août", "set", "okt", "nov", "dez",
        "gen", "fev", "mrz", "abr", "mag", "giu",  "lug",  "ago",  "sep", "out", "nov", "déc",
        "jän", "feb", "mrt", "apr", "mei", "jun",  "jul",  "aug",  "sep", "ott", "nov", "dic"};
    const int index = ih_take_any(at, IH_LENGTH(months), months);
    if (!index)
        return ih_take_whole(at, value);
    *value = (index - 1) % 12 + 1;
    skip_letters(at);
    return -1;
}

static double pack(const int field[3], int order)
{
    return ((double)order * FIELD + field[0]) * FIELD * FIELD + (double)field[1] * FIELD + field[2];
}

double ih_date_pack(int year, int month, int day)
{
    return pack((int[]){year, month, day}, IH_YEAR_FIRST);
}

static char take_date_separator(const char **at)
{
    char between = **at;
    if (ih_take(at, "年") || ih_take(at, "月"))
        return '/';
    if (!between || !strchr("-/.,_ ", between))
        return '\0';
    ++*at;
    while (**at == ' ')
        ++*at;
    return between;
}

static int own_order(const int digits[3], char between)
{
    if (digits[0] == 4)
        return IH_YEAR_FIRST;
    if (digits[0] < 0)
        return IH_MONTH_FIRST;
    if (digits[1] < 0)
        return NAMED_IN_THE_MIDDLE;
    return between == '.' ? DOTTED : IH_EITHER_ORDER;
}

/* As in 20250317T102030. Without a clock time, it has been read as a number. */
static bool take_compact_date(const char **at, ih_token *token)
{
    int date = 0;
    const char *end = *at;
    if (ih_take_whole(&end, &date) != 8)
        return false;
    *at = end;
    token->date = ih_date_pack(date / 10000, date / 100 % 100, date % 100);
    return date / 10000 >= 1900;
}

static bool take_date(const char **at, ih_token *token)
{
    static const char *const weekdays[] = {"mon", "tue", "wed", "thu", "fri", "sat", "sun"};
    if (ih_take_any(at, IH_LENGTH(weekdays), weekdays)) {
        skip_letters(at);
        *at += strspn(*at, ",. ");
    }
    token->content = IH_DATE;
    if (take_compact_date(at, token))
        return true;
    int field[3], digits[3];
    char between[2] = {0};
    for (size_t i = 0; i < 3; i++) {
        /* C's ctime writes Mar 17 10:20:30 2025. */
        if (i == 2 && digits[0] < 0 && !token->has_clock && strchr(*at, ':') == *at + 2 &&
            !(ih_take_clock(at, true, token) && ih_take_zone(at, token)))
            return false;
        digits[i] = take_field(at, &field[i]);
        if (digits[i] == 0 || digits[i] == 3 || digits[i] > 4 ||
            (i < 2 && !(between[i] = take_date_separator(at))))
            return false;
    }
    ih_take(at, "日");
    const bool named = digits[0] < 0 || digits[1] < 0;
    if (digits[2] < 0 || digits[1] > 2 ||
        (!named && (between[0] != between[1] || strchr(", ", between[0]))))
        return false;
    token->date = pack(field, own_order(digits, between[0]));
    /* "21.3.4" is a slip of the finger, not a date. */
    return digits[0] == 4 || digits[2] >= 2;
}

static bool parse_date_first(const char *at, ih_token *token)
{
    *token = (ih_token){0};
    if (!take_date(&at, token))
        return false;
    if (!*at)
        return true;
    const size_t gap = strspn(at, "T_,.-/@ ");
    at += gap;
    return gap > 0 && ih_take_clock(&at, true, token) && ih_take_zone(&at, token) && !*at;
}

static bool parse_clock_first(const char *at, ih_token *token)
{
    *token = (ih_token){IH_CLOCK};
    /* Elapsed times such as "1d 02:03:04" and "0 days 00:00:01". */
    int days = 0;
    const char *clock = at;
    static const char *const units[] = {" days, ", " days ", " day, ", " day ", "d ", " d ", "d"};
    if (ih_take_whole(&clock, &days) && (*clock == ' ' || *clock == 'd') &&
        ih_take_any(&clock, IH_LENGTH(units), units))
        at = clock;
    else
        days = 0;
    if (!ih_take_clock(&at, false, token))
        return false;
    token->value += 86400.0 * days;
    if (!*at)
        return true;
    token->short_clock = false;
    at += strspn(at, ", ");
    return take_date(&at, token) && !*at;
}

bool ih_stamp_parse(const char *text, ih_token *token)
{
    return parse_clock_first(text, token) || parse_date_first(text, token);
}

static int unpack(double date, int field[3])
{
    int64_t packed = (int64_t)date;
    for (int i = 2; i >= 0; i--, packed /= FIELD)
        field[i] = (int)(packed % FIELD);
    return (int)packed;
}

bool ih_date_is_dotted(double date)
{
    int field[3];
    return unpack(date, field) == DOTTED;
}

double ih_date_as_clock(double date)
{
    int field[3];
    const int order = unpack(date, field);
    const bool valid = (order == DOTTED || order == IH_EITHER_ORDER) && field[0] < 24 &&
                       field[1] < 60 && field[2] < 60;
    return valid ? 3600.0 * field[0] + 60 * field[1] + field[2] : NAN;
}

double ih_date_days(double date, ih_date_order order)
{
    int field[3];
    const int own = unpack(date, field);
    if (own == NAMED_IN_THE_MIDDLE)
        order = order == IH_YEAR_FIRST && field[2] < 100 ? order : IH_DAY_FIRST;
    else if (own != IH_EITHER_ORDER && own != DOTTED)
        order = (ih_date_order)own;
    const int year = field[order == IH_YEAR_FIRST ? 0 : 2], month = field[order != IH_MONTH_FIRST];
    const int day = field[order == IH_YEAR_FIRST ? 2 : order == IH_MONTH_FIRST];
    struct tm civil = {.tm_year = year < 69    ? year + 100
                                  : year < 100 ? year
                                               : year - 1900,
                       .tm_mon = month - 1,
                       .tm_mday = day};
    const double days = (double)timegm(&civil) / 86400;
    return civil.tm_mon == month - 1 && civil.tm_mday == day ? days : NAN;
}
