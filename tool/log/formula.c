/* Recursive descent, a whole column at a time. */
#include "tool/log/formula.h"

#include "common/text.h"

#include <math.h>
#include <string.h>

enum { DEEPEST = 20 };

static const char symbols[] = " \t+-*/^(){},";
/* From the loosest to the tightest. */
static const char *const operators[] = {"+-", "*/", "^"};

typedef struct {
    const char *text, *at;
    const ih_formula_source *source;
    size_t columns, depth;
    ih_error *error;
} parser;

// NOLINTBEGIN(misc-no-recursion): DEEPEST bounds it
static int take_terms(parser *self, size_t level, double *values);

static char take(parser *self, const char *any_of)
{
    self->at += strspn(self->at, " \t");
    return (char)(*self->at && strchr(any_of, *self->at) ? *self->at++ : '\0');
}

static int expected(const parser *self, const char *what)
{
    return ih_refuse(self->error, NULL, "in the formula '%s', expected %s %s%s%s", self->text, what,
                     *self->at ? "at '" : "at its end", self->at, *self->at ? "'" : "");
}

static double apply(double a, char operation, double b)
{
    switch (operation) {
    case '+':
        return a + b;
    case '-':
        return a - b;
    case '*':
        return a * b;
    case '/':
        return a / b;
    default:
        return isnan(a) || isnan(b) ? NAN : pow(a, b);
    }
}

static void combine(size_t rows, double *left, char operation, const double *right)
{
    for (size_t row = 0; row < rows; row++)
        left[row] = apply(left[row], operation, right[row]);
}

static int take_mean(parser *self, double *values)
{
    IH_SCRATCH(scratch);
    const size_t rows = self->source->rows;
    double *next = ih_doubles(&scratch, rows), count = 1;
    IH_TRY(take_terms(self, 0, values));
    for (; take(self, ","); count++) {
        IH_TRY(take_terms(self, 0, next));
        combine(rows, values, '+', next);
    }
    for (size_t row = 0; row < rows; row++)
        values[row] /= count;
    return take(self, ")") ? IH_OK : expected(self, "',' or ')'");
}

static int take_column(parser *self, const char *name, double *values)
{
    self->columns++;
    return self->source->column(self->source->context, name, values);
}

static int take_word(parser *self, double *values)
{
    IH_SCRATCH(scratch);
    size_t length = strcspn(self->at, symbols);
    if (length == 0)
        return expected(self, "a number or a column");
    /* The sign of an exponent, as in 1e-3. */
    if (strspn(self->at, "0123456789.") == length - 1 && length > 1 &&
        strchr("eE", self->at[length - 1]) && self->at[length] && strchr("+-", self->at[length]))
        length += 1 + strcspn(self->at + length + 1, symbols);
    const char *word = ih_format(&scratch, "%.*s", (int)length, self->at);
    self->at += length;
    if (ih_same(word, "mean") && take(self, "("))
        return take_mean(self, values);
    double number = M_PI;
    if (!ih_same(word, "pi") && !ih_number_parse(word, &number))
        return take_column(self, word, values);
    for (size_t row = 0; row < self->source->rows; row++)
        values[row] = number;
    return IH_OK;
}

static int take_operand(parser *self, double *values)
{
    IH_SCRATCH(scratch);
    if (take(self, "-")) {
        IH_TRY(take_terms(self, IH_LENGTH(operators) - 1, values));
        for (size_t row = 0; row < self->source->rows; row++)
            values[row] = 0 - values[row];
        return IH_OK;
    }
    if (take(self, "(")) {
        IH_TRY(take_terms(self, 0, values));
        return take(self, ")") ? IH_OK : expected(self, "')'");
    }
    if (!take(self, "{"))
        return take_word(self, values);
    const size_t length = strcspn(self->at, "}");
    char *name = ih_format(&scratch, "%.*s", (int)length, self->at);
    self->at += length;
    return take(self, "}") ? take_column(self, ih_trim(name), values) : expected(self, "'}'");
}

static int take_terms(parser *self, size_t level, double *values)
{
    IH_SCRATCH(scratch);
    if (level == IH_LENGTH(operators))
        return take_operand(self, values);
    if (++self->depth > DEEPEST * IH_LENGTH(operators))
        return expected(self, "less nesting");
    IH_TRY(take_terms(self, level + 1, values));
    double *right = NULL;
    for (char operation = 0; (operation = take(self, operators[level]));) {
        right = right ? right : ih_doubles(&scratch, self->source->rows);
        IH_TRY(take_terms(self, level + (operation != '^'), right));
        combine(self->source->rows, values, operation, right);
    }
    self->depth--;
    return IH_OK;
}
// NOLINTEND(misc-no-recursion)

bool ih_may_be_formula(const char *text)
{
    /* TC-1 is a name, even in a log that has a column TC. */
    return strpbrk(text, "+*/^{") || strstr(text, " - ") || *text == '-' ||
           strncmp(text, "mean", 4) == 0;
}

bool ih_formula_mentions(const char *text, const char *name)
{
    double number = 0;
    const char *bounds = ih_number_parse(name, &number) ? "{}" : symbols;
    for (const char *at = text; *name && (at = strstr(at, name)); at++)
        if ((at == text || strchr(bounds, at[-1])) && strchr(bounds, at[strlen(name)]))
            return true;
    return false;
}

int ih_formula_evaluate(const char *text, const ih_formula_source *source, double *values,
                        ih_error *error)
{
    parser self = {text, text, source, .error = error};
    IH_TRY(take_terms(&self, 0, values));
    if (*self.at)
        return expected(&self, "an operator (a name with blanks goes in {braces})");
    if (self.columns == 0 && !source->constant)
        return ih_refuse(error, NULL, "the formula '%s' uses no column; the second is written {2}",
                         text);
    return IH_OK;
}
