#include "tool/log/files/formats.h"

#include "tool/log/files/grid.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <time.h>

/* The first section of a code, which is the one for positive numbers. */
typedef struct {
    bool dates, days, hours, minutes, seconds, elapsed;
    bool scaled;      /* a comma after the last digit divides by 1000, as in 0.0,"K" */
    char literal[32]; /* what is shown after the last digit */
    size_t length;
} section;

static void add_literal(section *self, const char *text, size_t length)
{
    for (size_t i = 0; i < length && self->length + 1 < sizeof self->literal; i++)
        self->literal[self->length++] = text[i];
    self->literal[self->length] = '\0';
}

static void take_letter(section *self, char letter)
{
    self->dates |= strchr("yY", letter) != NULL;
    self->days |= strchr("dD", letter) != NULL;
    self->hours |= strchr("hH", letter) != NULL;
    self->minutes |= strchr("mM", letter) != NULL;
    self->seconds |= strchr("sS", letter) != NULL;
    if (strchr("0#?,", letter)) {
        self->scaled = letter == ',';
        self->length = 0;
    }
    add_literal(self, &letter, !strchr("0#?,.", letter));
}

/* Takes one element of the code, and returns what follows it. */
static const char *take_element(section *self, const char *at)
{
    if (strncasecmp(at, "General", strlen("General")) == 0)
        return at + strlen("General");
    if (strchr("\\_*", *at)) {
        add_literal(self, at + 1, *at == '\\' && at[1]);
        return at + 1 + (at[1] != '\0');
    }
    if (*at != '"' && *at != '[') {
        take_letter(self, *at);
        return at + 1;
    }
    const size_t length = strcspn(at + 1, *at == '"' ? "\"" : "]");
    if (*at == '"') {
        add_literal(self, at + 1, length);
    } else if (length > 0 && strspn(at + 1, "hHmMsS") == length) {
        self->elapsed = true;
        take_letter(self, at[1]);
    }
    return at + 1 + length + (at[1 + length] != '\0');
}

ih_number_format ih_format_of_code(const char *code)
{
    section first = {0};
    while (*code && *code != ';')
        code = take_element(&first, code);
    const bool clock = first.hours || first.seconds || first.elapsed;
    if (first.dates || (first.days && !clock))
        return (ih_number_format){IH_SHOWN_AS_DATE};
    /* What is typed as 2:00 gets the format h:mm, and 25:00 gets [h]:mm:ss. */
    if (clock)
        return (ih_number_format){IH_SHOWN_AS_CLOCK,
                                  !first.hours || first.days || (first.seconds && !first.elapsed)};
    const ih_unit *unit = first.scaled ? NULL : ih_unit_named(first.literal);
    return (ih_number_format){.unit = unit && unit->dimension != IH_OTHER_DIMENSION ? unit : NULL};
}

ih_number_format ih_format_of_id(size_t id)
{
    if ((id >= 18 && id <= 21) || (id >= 32 && id <= 35) || (id >= 45 && id <= 47))
        return (ih_number_format){IH_SHOWN_AS_CLOCK, id != 20 && id != 46};
    const bool date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
    return (ih_number_format){date ? IH_SHOWN_AS_DATE : IH_SHOWN_AS_NUMBER};
}

/* A serial date counts days from the end of 1899, or from 1904. */
static void show_stamp(double days, const ih_number_format *format, bool from_1904,
                       char text[IH_SHOWN_BYTES])
{
    const long long all = llround(days * 86400e3), seconds = all / 1000;
    const bool clock = format->shown == IH_SHOWN_AS_CLOCK ? days < 3e4 : days < 1;
    if (clock) {
        snprintf(text, IH_SHOWN_BYTES, "%lld:%02lld:%02lld", seconds / 3600, seconds / 60 % 60,
                 seconds % 60);
    } else {
        /* Excel has a 29 February 1900. */
        const long long epoch = from_1904 ? 24107 : days < 60 ? 25568 : 25569;
        const time_t since_1970 = (time_t)(seconds - 86400 * epoch);
        struct tm civil;
        strftime(text, IH_SHOWN_BYTES, "%Y-%m-%d %H:%M:%S", gmtime_r(&since_1970, &civil));
    }
    /* The reader trusts a clock whose last field has a fraction to end in seconds. */
    if (all % 1000 || (clock && format->exact))
        snprintf(text + strlen(text), IH_SHOWN_BYTES - strlen(text), ".%03lld", all % 1000);
}

void ih_show_number(const char *digits, const ih_number_format *format, bool from_1904,
                    char text[IH_SHOWN_BYTES])
{
    double number = 0;
    if (format->shown != IH_SHOWN_AS_NUMBER && ih_number_parse(digits, &number) && number >= 0 &&
        number < 2.9e6) {
        show_stamp(number, format, from_1904, text);
        return;
    }
    char *end = stpcpy(stpcpy(text, digits), ih_after_plain_digits(digits));
    /* In a cell, "3 h" may be a label. */
    if (format->unit)
        stpcpy(stpcpy(end, " "), ih_same(format->unit->name, "h") ? "hr" : format->unit->name);
}
