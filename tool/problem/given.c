#include "tool/problem/given.h"

#include "common/text.h"
#include "tool/log/formula.h"

#include <math.h>
#include <string.h>

static const char separators[] = " \t+-*/^(){},%", operators[] = "+-*/^";
static const char reserved[] =
    " pi mean sine polynomial points values square pulse to count step flux steady readings model "
    "uniform loguniform normal lognormal nonnegative tv smooth auto shared separate vary ";

typedef struct {
    ih_entry *known; /* those that are worked out so far */
    size_t count;
    ih_pool *pool;
    ih_error *error;
} constants;

typedef struct {
    char *letters;
    size_t size;
} builder;

static void append(builder *self, const char *text, ih_pool *pool)
{
    for (; *text; text++) {
        IH_GROW(pool, self->letters, self->size);
        self->letters[self->size++] = *text;
    }
}

static const char *built(const builder *self, ih_pool *pool)
{
    return ih_format(pool, "%.*s", (int)self->size, self->letters ? self->letters : "");
}

static bool is_reserved(const char *word, size_t length)
{
    IH_SCRATCH(scratch);
    return strstr(reserved, ih_format(&scratch, " %.*s ", (int)length, word)) != NULL;
}

/* Puts each constant's number in place of its name, but for what is in {braces}. */
static const char *substitute(const constants *self, const char *text, ih_pool *pool)
{
    builder result = {0};
    while (*text) {
        size_t length = *text == '{' ? strcspn(text, "}") : strcspn(text, separators);
        length += length == 0;
        const char *piece = ih_format(pool, "%.*s", (int)length, text);
        for (size_t i = 0; i < self->count; i++)
            if (ih_same(self->known[i].key, piece))
                piece = ih_format(pool, "(%s)", self->known[i].value);
        append(&result, piece, pool);
        text += length;
    }
    return built(&result, pool);
}

// NOLINTNEXTLINE(readability-non-const-parameter): the formula's callback
static int refuse_name(void *error, const char *name, double *values)
{
    (void)values;
    return ih_refuse(error, NULL, "'%s' is not under [given], or comes later there", name);
}

static int evaluate(const constants *self, const char *text, const char *where, const char **number)
{
    IH_SCRATCH(scratch);
    const ih_formula_source source = {1, refuse_name, self->error, .constant = true};
    double value = 0, back = 0;
    if (ih_formula_evaluate(substitute(self, text, &scratch), &source, &value, self->error) !=
        IH_OK)
        return ih_refuse(self->error, where, "cannot work out '%s': %s", text,
                         self->error->message);
    if (!isfinite(value))
        return ih_refuse(self->error, where, "'%s' is not finite", text);
    *number = ih_format(self->pool, "%.15g", value);
    if (!ih_number_parse(*number, &back) || back != value)
        *number = ih_format(self->pool, "%.17g", value);
    return IH_OK;
}

/* A term ends at a blank that is outside brackets and not beside a lone operator. */
static size_t term_length(const char *text)
{
    int depth = 0;
    const char *at = text;
    for (; *at; at++) {
        depth += (*at == '(') - (*at == ')');
        if (depth > 0 || !strchr(" \t", *at))
            continue;
        const char *next = at + strspn(at, " \t");
        if (!*next || !strchr(operators, *next) || !next[1] || !strchr(" \t", next[1]))
            break;
        next += 1 + strspn(next + 1, " \t");
        const size_t length = strcspn(next, separators);
        /* As in "normal 0 1 * nonnegative". */
        if (is_reserved(next, length) && strncmp(next, "pi", length) != 0)
            break;
        at = next - 1;
    }
    return (size_t)(at - text);
}

/* A term that is neither a number nor has a constant in it, such as a column's name, stays. */
static int work_out_term(const constants *self, const char *where, const char **term)
{
    IH_SCRATCH(scratch);
    double number = 0;
    if (ih_number_parse(*term, &number))
        return IH_OK;
    const bool meant = !ih_same(substitute(self, *term, &scratch), *term);
    const int status = evaluate(self, *term, where, term);
    return meant ? status : IH_OK;
}

static int work_out_terms(const constants *self, const ih_entry *entry, const char **value)
{
    builder result = {0};
    for (const char *text = entry->value; *text;) {
        size_t length = term_length(text);
        while (length > 0 && strchr(",%", text[length - 1]))
            length--;
        const char *term = ih_format(self->pool, "%.*s", (int)(length ? length : 1), text);
        text += strlen(term);
        if (length > 0)
            IH_TRY(work_out_term(self, entry->where, &term));
        append(&result, term, self->pool);
    }
    *value = built(&result, self->pool);
    return IH_OK;
}

static bool holds_numbers(const ih_entry *entry)
{
    if (ih_same(entry->section, "data"))
        return ih_same(entry->key, "at") || ih_same(entry->key, "window") ||
               ih_same(entry->key, "time_zero");
    return !ih_same(entry->section, "given") && !ih_same(entry->section, "sampler") &&
           !ih_same(entry->section, "columns") && !ih_same(entry->key, "name");
}

static void replace(ih_entry *entry, const char *value)
{
    if (ih_same(value, entry->value))
        return;
    entry->formula = entry->value;
    entry->value = value;
}

static int define(constants *self, ih_entry *entry)
{
    const char *name = entry->key, *value = NULL;
    if (name[strcspn(name, separators)] || strchr("0123456789.", *name))
        return ih_refuse(self->error, entry->where,
                         "a name under [given] is one word, and starts with a letter");
    if (is_reserved(name, strlen(name)))
        return ih_refuse(self->error, entry->where,
                         "'%s' has a meaning already; choose another name", name);
    IH_TRY(evaluate(self, entry->value, entry->where, &value));
    replace(entry, value);
    IH_GROW(self->pool, self->known, self->count);
    self->known[self->count++] = *entry;
    return IH_OK;
}

int ih_work_out(const ih_case **source, ih_pool *pool, ih_error *error)
{
    if (!ih_case_next(*source, "given", NULL))
        return IH_OK;
    ih_case *copy = IH_NEW(pool, ih_case, 1);
    *copy = ih_case_copy(*source, pool);
    *source = copy;
    constants self = {.pool = pool, .error = error};
    for (ih_entry *entry = copy->entries; entry < copy->entries + copy->count; entry++)
        if (ih_same(entry->section, "given"))
            IH_TRY(define(&self, entry));
    for (ih_entry *entry = copy->entries; entry < copy->entries + copy->count; entry++) {
        const char *value = entry->value;
        if (holds_numbers(entry))
            IH_TRY(work_out_terms(&self, entry, &value));
        else if (ih_same(entry->section, "columns") && ih_may_be_formula(value))
            value = substitute(&self, value, pool);
        replace(entry, value);
    }
    return IH_OK;
}
