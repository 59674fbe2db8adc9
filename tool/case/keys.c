#include "tool/case/keys.h"

#include "common/text.h"

#include <math.h>
#include <string.h>

bool ih_sign_allows(ih_sign sign, double number)
{
    return sign == IH_ANY || number > 0 || (sign == IH_NOT_NEGATIVE && number == 0);
}

int ih_word_number(const char *word, const char *where, double *number, ih_error *error)
{
    if (ih_number_parse(word, number))
        return IH_OK;
    return ih_refuse(error, where, "'%s' is not a finite number%s", word,
                     strchr(word, ',')    ? "; write decimals with a point"
                     : strstr(word, "+-") ? "; the +- of a tolerance has a blank on each side"
                                          : "");
}

int ih_word_amount(const char *word, const char *where, double *number, bool *relative,
                   ih_error *error)
{
    IH_SCRATCH(scratch);
    const size_t length = strlen(word);
    *relative = length > 1 && word[length - 1] == '%';
    IH_TRY(ih_word_number(ih_trim(ih_format(&scratch, "%.*s", (int)length - *relative, word)),
                          where, number, error));
    *number /= *relative ? 100 : 1;
    return IH_OK;
}

int ih_word_count(const char *word, const char *where, double least, double most, size_t *count,
                  ih_error *error)
{
    double number = 0;
    if (!ih_number_parse(word, &number) || number != floor(number) || number < least ||
        number > most)
        return ih_refuse(error, where, "'%s' is not a whole number from %.0f to %.0f", word, least,
                         most);
    *count = (size_t)number;
    return IH_OK;
}

static int parse_signed(const ih_key *key, const char *word, const char *where, double *number,
                        ih_error *error)
{
    IH_TRY(ih_word_number(word, where, number, error));
    if (!ih_sign_allows(key->sign, *number))
        return ih_refuse(error, where, "%s must be %s, not %s", key->name,
                         key->sign == IH_POSITIVE ? "positive" : "zero or positive", word);
    return IH_OK;
}

static int parse_list(const ih_key *key, ih_value *value, ih_pool *pool, ih_error *error)
{
    const ih_words words = ih_words_split(value->text, pool);
    if ((double)words.count < key->least || (double)words.count > key->most)
        return ih_refuse(error, value->where, "%s takes %.0f numbers (%s), not %zu", key->name,
                         key->most, key->help, words.count);
    double *list = ih_doubles(pool, words.count);
    for (size_t i = 0; i < words.count; i++)
        IH_TRY(parse_signed(key, words.word[i], value->where, &list[i], error));
    value->list = list;
    value->count = words.count;
    return IH_OK;
}

static int parse_choice(const ih_key *key, ih_value *value, ih_pool *pool, ih_error *error)
{
    const ih_words choices = ih_words_split(key->choices, pool);
    for (value->count = 0; value->count < choices.count; value->count++)
        if (ih_same(choices.word[value->count], value->text))
            return IH_OK;
    return ih_refuse(error, value->where, "%s cannot be '%s'; choose from: %s", key->name,
                     value->text, key->choices);
}

static int parse(const ih_key *key, ih_value *value, ih_pool *pool, ih_error *error)
{
    switch (key->kind) {
    case IH_NUMBER:
        return parse_signed(key, value->text, value->where, &value->number, error);
    case IH_COUNT:
        return ih_word_count(value->text, ih_format(pool, "%s: %s", value->where, key->name),
                             key->least, key->most, &value->count, error);
    case IH_LIST:
        return parse_list(key, value, pool, error);
    case IH_CHOICE:
        return parse_choice(key, value, pool, error);
    default:
        return IH_OK;
    }
}

size_t ih_keys_find(const ih_key_table *table, const char *name)
{
    size_t index = 0;
    while (index < table->count && !ih_same(table->keys[index].name, name))
        index++;
    return index;
}

static int check_names(const ih_key_table *table, const ih_case *source, const char *section,
                       ih_error *error)
{
    IH_SCRATCH(scratch);
    for (const ih_entry *entry = NULL; (entry = ih_case_next(source, section, entry));) {
        const size_t stem = strcspn(entry->key, ".");
        const size_t index =
            ih_keys_find(table, ih_format(&scratch, "%.*s", (int)stem, entry->key));
        if (index < table->count && (!entry->key[stem] || table->keys[index].dotted))
            continue;
        const char *known = table->keys[0].name;
        for (size_t i = 1; i < table->count; i++)
            if (!table->keys[i].unlisted)
                known = ih_format(&scratch, "%s, %s", known, table->keys[i].name);
        return ih_refuse(error, entry->where, "unknown key '%s' in [%s]; the keys are %s",
                         entry->key, section, known);
    }
    return IH_OK;
}

int ih_keys_read(const ih_key_table *table, const ih_case *source, const char *overriding,
                 ih_value *values, ih_pool *pool, ih_error *error)
{
    IH_TRY(check_names(table, source, overriding ? overriding : table->section, error));
    const ih_entry *first = ih_case_next(source, table->section, NULL);
    const char *section_start = first ? first->where : source->path;
    for (size_t i = 0; i < table->count; i++) {
        const ih_key *key = &table->keys[i];
        const ih_entry *entry = overriding ? ih_case_find(source, overriding, key->name) : NULL;
        entry = entry ? entry : ih_case_find(source, table->section, key->name);
        if (!entry && !key->fallback)
            return ih_refuse(error, section_start, "[%s] lacks the key '%s' (%s)", table->section,
                             key->name, key->help);
        values[i] = (ih_value){.where = entry ? entry->where : section_start};
        if (entry || *key->fallback) {
            values[i].text = entry ? entry->value : key->fallback;
            IH_TRY(parse(key, &values[i], pool, error));
        }
    }
    return IH_OK;
}

void ih_keys_help(const ih_key_table *table, FILE *file)
{
    int width = 15;
    for (size_t i = 0; i < table->count; i++)
        width = (int)fmax(width, (double)strlen(table->keys[i].name));
    for (const ih_key *key = table->keys; key < table->keys + table->count; key++) {
        if (key->unlisted)
            continue;
        fprintf(file, "  %-*s %s", width, key->name, key->help);
        if (*key->unit)
            fprintf(file, " [%s]", key->unit);
        if (key->choices)
            fprintf(file, "; %s: %s", key->kind == IH_FUNCTION ? "or" : "one of", key->choices);
        if (!key->fallback || *key->fallback)
            fprintf(file, " (%s%s)", key->fallback ? "default " : "required",
                    key->fallback ? key->fallback : "");
        fputc('\n', file);
    }
}
