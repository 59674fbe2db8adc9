#include "tool/problem/moments.h"

#include "common/text.h"
#include "tool/log/stamps.h"
#include "tool/problem/tolerances.h"

#include <math.h>
#include <string.h>
#include <time.h>

static const double day = 86400;
static const char digits[] = "0123456789";

typedef struct {
    const char *text;
    ih_token token; /* a date, a clock time or a number */
} moment;

struct ih_moments {
    moment zero, window[2];
    const ih_entry *zero_entry;
    ih_entry *window_entry; /* NULL unless it has a stamp */
    bool window_found;
};

static bool starts_with_iso_date(const char *text)
{
    return strspn(text, digits) == 4 && strchr("12", *text) && text[4] == '-' &&
           strspn(text + 5, digits) == 2 && text[7] == '-' && strspn(text + 8, digits) == 2 &&
           text[10] != '.';
}

bool ih_has_iso_date(const char *text)
{
    for (const char *at = text; *at; at++)
        if ((at == text || !strchr(digits, at[-1])) && starts_with_iso_date(at))
            return true;
    return false;
}

/* A date in any form that logs have, but not 3600/60/60. */
static bool may_be_date(const char *word)
{
    const ih_token token = ih_token_of(ih_cell_of(word));
    for (ih_date_order order = IH_DAY_FIRST; token.content == IH_DATE && order <= IH_YEAR_FIRST;
         order++)
        if (fabs(ih_date_days(token.date, order)) < 365 * 130)
            return true;
    return false;
}

static bool has_stamp(const char *text)
{
    IH_SCRATCH(scratch);
    const ih_words words = ih_words_split(text, &scratch);
    for (size_t i = 0; i < words.count; i++)
        if (may_be_date(words.word[i]))
            return true;
    return strchr(text, ':') || ih_has_iso_date(text) || may_be_date(text);
}

static bool parse(const char *text, bool numbers_too, moment *self)
{
    *self = (moment){text, ih_token_of(ih_cell_of(text))};
    if (self->token.content == IH_DATE)
        return starts_with_iso_date(text) && !isnan(ih_date_days(self->token.date, IH_YEAR_FIRST));
    return self->token.content == IH_CLOCK ||
           (numbers_too && ih_number_parse(text, &self->token.value));
}

static int refuse_form(const ih_entry *entry, const char *example, ih_error *error)
{
    return ih_refuse(error, entry->where,
                     "'%s' is not understood; write a date that exists with its year first, as in "
                     "%s = %s",
                     entry->value, entry->key, example);
}

static int set_zero_aside(struct ih_moments *self, ih_entry *entry, ih_pool *pool, ih_error *error)
{
    const char *unused = NULL, *sign = ih_find_tolerance(entry->value, &unused);
    const int length = (int)(sign ? (size_t)(sign - entry->value) : strlen(entry->value));
    if (!parse(ih_trim(ih_format(pool, "%.*s", length, entry->value)), false, &self->zero))
        return refuse_form(entry, "2016-06-01 12:30:00", error);
    self->zero_entry = entry;
    entry->formula = entry->value;
    entry->value = ih_format(pool, "0%s%s", sign ? " " : "", sign ? sign : "");
    return IH_OK;
}

/* The first end is as long as it can be, so that a clock time stays with the date before it. */
static int set_window_aside(struct ih_moments *self, ih_entry *entry, ih_pool *pool,
                            ih_error *error)
{
    const char *text = entry->value;
    for (size_t cut = strlen(text); cut-- > 0 && !self->window_entry;) {
        const size_t gap = strncmp(text + cut, " to ", 4) == 0 ? 4 : strspn(text + cut, ", \t");
        if (gap > 0 &&
            parse(ih_trim(ih_format(pool, "%.*s", (int)cut, text)), true, self->window) &&
            parse(ih_trim(ih_format(pool, "%s", text + cut + gap)), true, self->window + 1))
            self->window_entry = entry;
    }
    if (!self->window_entry)
        return refuse_form(entry, "2016-06-01 12:30 to 2016-06-03", error);
    entry->formula = entry->value;
    entry->value = "0 0";
    return IH_OK;
}

int ih_set_moments_aside(ih_problem *problem, ih_pool *pool, ih_error *error)
{
    const ih_case *given = problem->source;
    const ih_entry *zero = ih_case_find(given, "data", "time_zero");
    const ih_entry *window = ih_case_find(given, "data", "window");
    zero = zero && has_stamp(zero->value) ? zero : NULL;
    window = window && has_stamp(window->value) ? window : NULL;
    if (!zero && !window)
        return IH_OK;
    ih_case *copy = IH_NEW(pool, ih_case, 1);
    *copy = ih_case_copy(given, pool);
    problem->source = copy;
    problem->moments = IH_NEW(pool, struct ih_moments, 1);
    if (zero)
        IH_TRY(
            set_zero_aside(problem->moments, copy->entries + (zero - given->entries), pool, error));
    return window ? set_window_aside(problem->moments, copy->entries + (window - given->entries),
                                     pool, error)
                  : IH_OK;
}

/* What the log's clock showed so many seconds after its first stamp, less the changes undone. */
static double without_changes(const ih_log_clock *clock, double shown)
{
    for (size_t i = 0; i < clock->change_count; i++)
        if (shown >= clock->changes[i].at + (clock->changes[i].by > 0 ? clock->changes[i].by : 0))
            shown -= clock->changes[i].by;
    return shown;
}

static ih_interval span_of(const ih_log *log)
{
    ih_interval span = {INFINITY, -INFINITY};
    for (size_t row = 0; row < log->rows; row++) {
        span.low = fmin(span.low, log->column[log->axis].values[row]);
        span.high = fmax(span.high, log->column[log->axis].values[row]);
    }
    return span;
}

static double distance_from(ih_interval span, double time)
{
    return fmax(0, fmax(span.low - time, time - span.high));
}

static const char *first_stamp(const ih_log_clock *clock, ih_pool *pool)
{
    const time_t seconds = (time_t)(clock->origin + clock->zone);
    char *text = IH_NEW(pool, char, 32);
    struct tm civil;
    if (gmtime_r(&seconds, &civil))
        strftime(text, 32, "%Y-%m-%d %H:%M:%S", &civil);
    return text;
}

/* The time of day is that within the log, or else the nearest to it. */
static int find_clock_time(const moment *self, const ih_log *log, const char *where, double *time,
                           ih_error *error)
{
    IH_SCRATCH(scratch);
    const ih_log_clock *clock = &log->clock;
    const ih_interval span = span_of(log);
    const bool minutes = clock->in_minutes && self->token.short_clock;
    const double turn = clock->in_minutes ? 3600 : day;
    const double shown = self->token.value / (minutes ? 60 : 1) - clock->zone - clock->origin;
    const double first = shown + turn * ceil((span.low - shown) / turn);
    const double next = without_changes(clock, first), before = first - turn;
    /* A stopwatch runs on past a day. */
    if (clock->kind == IH_CLOCK_TIMES && shown + clock->origin >= turn) {
        *time = shown;
        return IH_OK;
    }
    if (clock->kind == IH_CALENDAR && next + turn <= span.high)
        return ih_refuse(error, where,
                         "%s comes more than once in %s; put its date before it, as in %.10s %s",
                         self->text, log->path, first_stamp(clock, &scratch), self->text);
    *time = distance_from(span, next) <= distance_from(span, before) ? next : before;
    return IH_OK;
}

static int find_date(const moment *self, const ih_log *log, const char *where, double *time,
                     ih_error *error)
{
    const ih_log_clock *clock = &log->clock;
    const ih_interval span = span_of(log);
    if (clock->kind != IH_CALENDAR)
        return ih_refuse(error, where,
                         "%s has clock times but no dates; leave the date out of '%s'", log->path,
                         self->text);
    if (self->token.zoned && !clock->zoned)
        return ih_refuse(error, where,
                         "%s does not state its time zone; leave the zone out of '%s'", log->path,
                         self->text);
    const double shown = day * ih_date_days(self->token.date, IH_YEAR_FIRST) - clock->origin +
                         self->token.value - (self->token.zoned ? 0 : clock->zone);
    const double other = shown - clock->month_first_shift;
    *time = without_changes(clock, distance_from(span, other) < distance_from(span, shown) ? other
                                                                                           : shown);
    return IH_OK;
}

static int find_time(const moment *self, const ih_log *log, const char *where, double *time,
                     ih_error *error)
{
    if (!log || log->clock.kind == IH_NO_CLOCK)
        return ih_refuse(error, where, "%s has no stamps to compare '%s' with; give it in seconds",
                         log ? log->path : "a case without a log", self->text);
    IH_TRY((self->token.content == IH_DATE ? find_date : find_clock_time)(self, log, where, time,
                                                                          error));
    *time = round(*time * 1e6) / 1e6;
    return IH_OK;
}

int ih_find_time_zero(const ih_problem *problem, const ih_log *log, double *zero, ih_error *error)
{
    IH_SCRATCH(scratch);
    const struct ih_moments *self = problem->moments;
    if (!self || !self->zero_entry)
        return IH_OK;
    const ih_interval span = span_of(log);
    IH_TRY(find_time(&self->zero, log, self->zero_entry->where, zero, error));
    /* A heater may have started before the log did, but not ages before. */
    if (*zero > span.high || span.low - *zero > fmax(day, 10 * (span.high - span.low)))
        return ih_refuse(error, self->zero_entry->where,
                         "%s is far from the rows of %s, which start at %s and last %.10g s",
                         self->zero.text, log->path,
                         first_stamp(&log->clock, &scratch) +
                             (log->clock.kind == IH_CALENDAR ? 0 : 11),
                         span.high - span.low);
    return IH_OK;
}

int ih_find_window(ih_problem *problem, const ih_log *log, double zero, ih_pool *pool,
                   ih_error *error)
{
    struct ih_moments *self = problem->moments;
    if (!self || !self->window_entry)
        return IH_OK;
    const char *where = self->window_entry->where;
    double ends[2];
    for (size_t i = 0; i < 2; i++) {
        ends[i] = self->window[i].token.value;
        if (self->window[i].token.content == IH_NUMERAL)
            continue;
        IH_TRY(find_time(&self->window[i], log, where, &ends[i], error));
        ends[i] -= zero;
    }
    if (self->window_found &&
        (fabs(ends[0] - problem->window.low) > 1e-5 || fabs(ends[1] - problem->window.high) > 1e-5))
        return ih_refuse(error, where,
                         "the window is another stretch of time in each run; give it in seconds");
    self->window_found = true;
    problem->window = (ih_interval){ends[0], ends[1]};
    /* The record keeps numbers, since the fitted readings beside it have no stamps. */
    ih_entry *entry = (ih_entry *)ih_case_find(problem->source, "data", "window");
    entry->value = ih_format(pool, "%.17g %.17g", ends[0], ends[1]);
    entry->formula = NULL;
    return IH_OK;
}
