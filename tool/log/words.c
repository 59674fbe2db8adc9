#include "tool/log/words.h"

#include "common/text.h"
#include "tool/log/units.h"

#include <string.h>
#include <strings.h>

static const char breaks[] = " \t_,;:/()[]{}<>=&-.#\"'";

static bool is_lower(char letter)
{
    return letter >= 'a' && letter <= 'z';
}

ih_cell ih_next_word(const char *from)
{
    const char *start = from + strspn(from, breaks);
    const size_t length = strcspn(start, breaks);
    if (length > 5 && strncasecmp(start, "time", 4) == 0 &&
        ih_is_listed((ih_cell){start + 4, length - 4}, " ms us ns sec min hr "))
        return (ih_cell){start, 4};
    /* From the third letter on, so that kW stays whole. */
    for (size_t i = 2; i < length; i++)
        if (is_lower(start[i - 1]) && start[i] >= 'A' && start[i] <= 'Z')
            return (ih_cell){start, i};
    return (ih_cell){start, length};
}

bool ih_is_listed(ih_cell word, const char *list)
{
    for (const char *at = list; word.length > 0 && at[1];) {
        const size_t length = strcspn(++at, " ");
        if (length == word.length && strncasecmp(at, word.text, length) == 0)
            return true;
        at += length;
    }
    return false;
}

bool ih_has_word(const char *text, const char *list)
{
    for (ih_cell word = ih_next_word(text); word.length;
         word = ih_next_word(word.text + word.length))
        if (ih_is_listed(word, list))
            return true;
    return false;
}

bool ih_has_time_word(const char *name)
{
    static const char *const stems[] = {"time",  "elapsed", "tiempo", "zeit",  "epoch",
                                        "stamp", "x_value", "tijd",   "时间",  "時間",
                                        "時刻",  "日時",    "시간",   "время", "Время"};
    for (size_t i = 0; i < IH_LENGTH(stems); i++)
        if (strcasestr(name, stems[i]))
            return true;
    return ih_has_word(name, " tempo temps seconds unix date datum fecha dato clock uhr heure hora "
                             "horário ora czas čas Čas cas tid aika idő zaman utc dauer durée ");
}

bool ih_names_time(const char *name)
{
    const ih_cell first = ih_next_word(name);
    const bool timed = ih_has_time_word(name) || ih_same(name, "t") || ih_same(name, "s");
    const bool symbol = first.length > 0 && strchr("tT", *first.text) &&
                        strspn(first.text + 1, "0123456789") == first.length - 1;
    if (!timed && !symbol && !ih_unit_of(first))
        return false;
    const ih_unit_mention unit = ih_time_unit_in(name), other = ih_reading_unit_in(name);
    if ((other.unit && !other.doubtful && !unit.unit) || ih_names_frequency(name) ||
        ih_has_word(name, " step zone constant delta dt interval lag response integration exposure "
                          "timeout offset remaining samples index "))
        return false;
    if (timed)
        return true;
    if (symbol)
        return unit.unit && (*first.text == 't' || strpbrk(name, "([/"));
    /* A bare "h" is more often a coefficient than hours. */
    return unit.unit && name + unit.start == first.text && strlen(name) > 1 &&
           !ih_next_word(first.text + first.length).length;
}

bool ih_names_counter(const char *name)
{
    if (ih_same(name, "#") || strncasecmp(name, "unnamed", 7) == 0)
        return true;
    return !strpbrk(name, "0123456789") && !ih_names_time(name) && !ih_time_unit_in(name).unit &&
           ih_has_word(name, " no nr n n° nº № num number nummer index idx id i scan sweep sample "
                             "samples record rec row line count counter step point pt frame place "
                             "item iteration seq sequence reading amostra muestra messung ");
}

bool ih_names_channel(const char *name)
{
    const size_t letters = strcspn(name, "0123456789 _");
    return strcasestr(name, "temp") ||
           (strpbrk(name, "0123456789") && *name != 't' &&
            ih_is_listed((ih_cell){name, letters}, " T TC CH channel sensor probe "));
}

bool ih_names_position(const char *name)
{
    return ih_is_listed(ih_next_word(name), " x y z r position pos depth distance ");
}

bool ih_names_frequency(const char *name)
{
    return !ih_has_time_word(name) &&
           (strcasestr(name, "freq") || strcasestr(name, "fréq") || strcasestr(name, "frecuen") ||
            strstr(name, "1/s") || strstr(name, "rad/s") ||
            ih_has_word(name, " hz khz mhz ghz hertz omega ω rpm 频率 周波数 частота Частота "));
}

ih_words ih_split_names(const char *text, ih_pool *pool)
{
    if (!strchr(text, ','))
        return ih_words_split(text, pool);
    ih_words names = {IH_NEW(pool, char *, strlen(text) + 1)};
    for (char *rest = ih_format(pool, "%s", text); rest;)
        names.word[names.count++] = ih_trim(strsep(&rest, ","));
    return names;
}
