#include "tool/log/units.h"

#include "tool/log/words.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { LONGEST = 32, MOST_WORDS = 5 };

/* Spellings are as `simplify` leaves them. */
static const ih_unit units[] = {
    {"°C", IH_TEMPERATURE, 1, 0, " c degc oc celsius degcelsius centigrade "},
    {"K", IH_TEMPERATURE, 1, 273.15, " k degk kelvin kelvins degkelvin "},
    {"°F", IH_TEMPERATURE, 5.0 / 9, 32, " f degf fahrenheit degfahrenheit farenheit "},
    {"W/m2", IH_FLUX, 1, 0, " w/m2 wm2 w/sqm watts/m2 "},
    {"kW/m2", IH_FLUX, 1e3, 0, " kw/m2 kwm2 "},
    {"MW/m2", IH_FLUX, 1e6, 0, " megaw/m2 megawm2 "},
    {"mW/m2", IH_FLUX, 1e-3, 0, " mw/m2 mwm2 "},
    {"W/cm2", IH_FLUX, 1e4, 0, " w/cm2 wcm2 "},
    {"kW/cm2", IH_FLUX, 1e7, 0, " kw/cm2 kwcm2 "},
    {"mW/cm2", IH_FLUX, 10, 0, " mw/cm2 mwcm2 "},
    {"W/mm2", IH_FLUX, 1e6, 0, " w/mm2 wmm2 "},
    {"W/in2", IH_FLUX, 1 / (0.0254 * 0.0254), 0, " w/in2 "},
    {"Btu/(h ft2)", IH_FLUX, 1055.05585262 / 3600 / (0.3048 * 0.3048), 0,
     " btu/hft2 btu/hrft2 btu/h/ft2 btu/hr/ft2 btu/ft2h btu/ft2hr btu/ft2/h btu/ft2/hr "},
    {"Btu/(s ft2)", IH_FLUX, 1055.05585262 / (0.3048 * 0.3048), 0,
     " btu/sft2 btu/s/ft2 btu/ft2s btu/ft2sec btu/ft2/s "},
    {"W/m3", IH_SOURCE, 1, 0, " w/m3 wm3 "},
    {"kW/m3", IH_SOURCE, 1e3, 0, " kw/m3 kwm3 "},
    {"MW/m3", IH_SOURCE, 1e6, 0, " megaw/m3 megawm3 "},
    {"W/cm3", IH_SOURCE, 1e6, 0, " w/cm3 wcm3 "},
    {"W", IH_POWER, 1, 0, " w watt watts "},
    {"kW", IH_POWER, 1e3, 0, " kw "},
    {"mW", IH_POWER, 1e-3, 0, " mw "},
    {"s", IH_DURATION, 1, 0,
     " s sec secs second seconds seg segundos sek sekunden secondes 秒 сек "},
    {"ms", IH_DURATION, 1e-3, 0, " ms msec msecs millisec millisecond milliseconds millis "},
    {"us", IH_DURATION, 1e-6, 0, " us usec usecs microsecond microseconds micros "},
    {"ns", IH_DURATION, 1e-9, 0, " ns nsec nsecs nanosec nanosecond nanoseconds "},
    {"min", IH_DURATION, 60, 0, " min mins minute minutes minutos minuten minuti 分 分钟 мин "},
    {"h", IH_DURATION, 3600, 0, " h hr hrs hour hours horas stunden heures 小时 ч "},
    {"day", IH_DURATION, 86400, 0, " d day days tage dias jours "},
    {"V", IH_OTHER_DIMENSION, 1, 0, " v volt volts vdc "},
    {"mV", IH_OTHER_DIMENSION, 1, 0, " mv "},
    {"uV", IH_OTHER_DIMENSION, 1, 0, " uv "},
    {"ohm", IH_OTHER_DIMENSION, 1, 0, " ohm ohms "},
    {"%", IH_OTHER_DIMENSION, 1, 0, " % %rh rh% "},
    {"m", IH_OTHER_DIMENSION, 1, 0, " m "},
    {"mm", IH_OTHER_DIMENSION, 1, 0, " mm "},
};

/* A degree sign comes through a wrong code page as anything at all. */
static size_t degree_sign(const char *at, const char *end)
{
    const char *after = at;
    while (after < end && ((unsigned char)*after > 127 || *after == '?' || *after == '*'))
        after++;
    return after > at && after + 1 + (after < end && *after == ' ') == end && end[-1] > '9'
               ? (size_t)(after - at)
               : 0;
}

/* In lower case between two blanks, and without punctuation other than / and %. */
static void simplify(ih_cell text, char *to)
{
    static const char *const swaps[][2] = {
        {"µ", "u"},    {"μ", "u"},   {"²", "2"},         {"³", "3"},        {"℃", "degc"},
        {"℉", "degf"}, {"°", "deg"}, {"degrees", "deg"}, {"degree", "deg"}, {"grad", "deg"},
        {"Â", ""},     {"·", ""},    {"⁻", ""}};
    *to++ = ' ';
    const char *end = text.text + text.length;
    for (const char *at = text.text; at < end && text.length < LONGEST;) {
        const char lower = (char)(*at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at);
        size_t i = 0;
        while (i < IH_LENGTH(swaps) &&
               (*swaps[i][0] != lower || strlen(swaps[i][0]) > (size_t)(end - at) ||
                strncasecmp(at, swaps[i][0], strlen(swaps[i][0])) != 0))
            i++;
        if (i < IH_LENGTH(swaps)) {
            to = stpcpy(to, swaps[i][1]);
            at += strlen(swaps[i][0]);
        } else if (degree_sign(at, end)) {
            to = stpcpy(to, "deg");
            at += degree_sign(at, end);
        } else if (*at == 'M' && at + 1 < end && at[1] == 'W') {
            to = stpcpy(to, "mega");
            at++;
        } else if (strchr(" _-.^*()[]", *at++) == NULL) {
            *to++ = lower;
        }
    }
    memcpy(to, " ", 2);
}

const ih_unit *ih_unit_of(ih_cell text)
{
    char spelling[5 * LONGEST];
    simplify(text, spelling);
    for (const ih_unit *unit = units; unit < units + IH_LENGTH(units); unit++)
        if (strstr(unit->spellings, spelling))
            return unit;
    return NULL;
}

const ih_unit *ih_unit_named(const char *text)
{
    return ih_unit_of(ih_cell_of(text));
}

double ih_seconds_in(const char *unit)
{
    const ih_unit *found = ih_unit_named(unit);
    return found && found->dimension == IH_DURATION ? found->scale : 0;
}

static bool is_bracketed(const char *header, const char *at)
{
    while (at > header && !strchr("([{)]}", at[-1]))
        at--;
    return at > header && strchr("([{", at[-1]);
}

/* Of a lone letter that ends a name: T_f is a fluid's temperature, but temp_f is in °F. */
static bool may_be_unit(const char *header, const char *letter, char opener, const ih_unit *unit)
{
    if (unit->dimension != IH_DURATION)
        return letter > header && (*letter < 'a' || *letter == 'm' || strcasestr(header, "temp"));
    return (opener == '_' && ih_has_time_word(header)) ||
           (*letter >= 'a' && (*letter != 'd' || opener == '/'));
}

/* How firmly these words of a header state a unit: 0 not at all, 1 doubtfully, and then more. */
static size_t firmness(const char *header, ih_cell span, const ih_unit *unit)
{
    const char *end = span.text + span.length, *rest = end + strspn(end, " ");
    const char *before = span.text;
    while (before > header && before[-1] == ' ')
        before--;
    const char opener = (char)(before > header ? before[-1] : '(');
    const bool bracketed = is_bracketed(header, span.text);
    /* Part of another unit, as in K/min or m/s; but t/s gives the unit of t. */
    if (*rest == '/' || (opener == '/' && (bracketed || strchr(header, '/') < before - 1)) ||
        (span.text >= header + 5 && strncasecmp(span.text - 5, "type", 4) == 0))
        return 0;
    /* A multiple, as in (10 ms). */
    if (unit->dimension == IH_DURATION && bracketed && opener >= '0' && opener <= '9')
        return 0;
    if (strchr("([{,;:", opener) && before > header && strchr(")]},;", *rest))
        return (bracketed ? 200 : 100) + span.length;
    if (span.length > 1)
        return ih_cell_is(span, "second") && *rest ? 0 : 1 + span.length;
    const bool last = !*rest || strchr(")]}", *rest) || (*rest == '(' && !bracketed);
    return last && may_be_unit(header, span.text, opener, unit);
}

/* The brackets of Chinese and Japanese text become plain ones, in as many bytes. */
static void narrow_brackets(char *text)
{
    static const char *const swaps[][2] = {{"（", "  ("}, {"）", ")  "}, {"［", "  ["},
                                           {"］", "]  "}, {"【", "  ["}, {"】", "]  "}};
    for (size_t i = 0; i < IH_LENGTH(swaps); i++)
        for (char *at = text; (at = strstr(at, swaps[i][0]));)
            memcpy(at, swaps[i][1], 3);
}

static ih_unit_mention unit_in(const char *given, bool of_time)
{
    char header[256];
    snprintf(header, sizeof header, "%s", given);
    narrow_brackets(header);
    ih_unit_mention best = {0};
    size_t best_firmness = 0;
    for (ih_cell first = ih_next_word(header); first.length;
         first = ih_next_word(first.text + first.length)) {
        ih_cell last = first;
        for (int words = 1; words <= (of_time ? 1 : MOST_WORDS) && last.length; words++) {
            const ih_cell span = {first.text, (size_t)(last.text - first.text) + last.length};
            const ih_unit *unit = ih_unit_of(span);
            const bool fits =
                unit && (unit->dimension == IH_DURATION) == of_time &&
                (words == 1 || unit->dimension == IH_FLUX || unit->dimension == IH_SOURCE ||
                 (unit->dimension == IH_TEMPERATURE && span.length > 3));
            const size_t firm = fits ? firmness(header, span, unit) : 0;
            if (firm > best_firmness) {
                best = (ih_unit_mention){unit, (size_t)(span.text - header), firm == 1};
                best_firmness = firm;
            }
            last = ih_next_word(last.text + last.length);
        }
    }
    return best;
}

ih_unit_mention ih_time_unit_in(const char *header)
{
    return unit_in(header, true);
}

ih_unit_mention ih_reading_unit_in(const char *header)
{
    return unit_in(header, false);
}
