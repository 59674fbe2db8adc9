/* Recursive descent, a whole column at a time. */
#include "tool/log/formula.h"

#include "common/text.h"

#include <math.h>
#include <string.h>

/* A message quotes no more of a formula than leaves room for the reason. */
enum { DEEPEST = 20, QUOTED = 100 };

static const char symbols[] = " \t+-*/^(){},";
/* From the loosest to the tightest. */
static const char *const operators[] = {"+-", "*/", "^"};

/* Their names are free for columns and constants, since only a bracket makes a call. */
static const struct {
    const char *name;
    char operation;
} functions[] = {{"abs", 'a'}, {"sqrt", 's'}, {"exp", 'e'}, {"log", 'l'}};

typedef struct {
    const char *text, *at;
    const ih_formula_source *source;
    size_t columns, depth;
    ih_error *error;
    ih_formula *compiled; /* takes the steps, if it is not NULL */
    ih_pool *pool;
} parser;

static void emit(const parser *self, ih_formula_step step)
{
    if (!self->compiled)
        return;
    IH_GROW(self->pool, self->compiled->steps, self->compiled->count);
    self->compiled->steps[self->compiled->count++] = step;
}

static void emit_number(const parser *self, double number)
{
    emit(self, (ih_formula_step){IH_STEP_NUMBER, number});
}

static void emit_operation(const parser *self, char operation)
{
    emit(self, (ih_formula_step){IH_STEP_OPERATION, .operation = operation});
}

// NOLINTBEGIN(misc-no-recursion): DEEPEST bounds it
static int take_terms(parser *self, size_t level, double *values);

static char take(parser *self, const char *any_of)
{
    self->at += strspn(self->at, " \t");
    return (char)(*self->at && strchr(any_of, *self->at) ? *self->at++ : '\0');
}

static int expected(const parser *self, const char *what)
{
    return ih_refuse(self->error, NULL, "in the formula '%.*s%s', expected %s %s%.*s%s%s", QUOTED,
                     self->text, strlen(self->text) > QUOTED ? "..." : "", what,
                     *self->at ? "at '" : "at its end", QUOTED, self->at,
                     strlen(self->at) > QUOTED ? "..." : "", *self->at ? "'" : "");
}

/* A function is an operation that ignores b. */
static double apply(double a, char operation, double b)
{
    switch (operation) {
    case 'a':
        return fabs(a);
    case 's':
        return sqrt(a);
    case 'e':
        return exp(a);
    case 'l':
        return log(a);
    case '+':
        return a + b;
    case '-':
        return a - b;
    case '*':
        return a * b;
    case '/':
        return a / b;
    default:
        return b == 2 ? a * a : isnan(a) || isnan(b) ? NAN : pow(a, b);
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
        emit_operation(self, '+');
    }
    emit_number(self, count);
    emit_operation(self, '/');
    for (size_t row = 0; row < rows; row++)
        values[row] /= count;
    return take(self, ")") ? IH_OK : expected(self, "',' or ')'");
}

/* Such a result would pass for a missing reading. */
static int refuse_argument(const parser *self, const char *function, size_t row, double argument)
{
    IH_SCRATCH(scratch);
    const ih_formula_source *source = self->source;
    return ih_refuse(
        self->error,
        source->lines ? ih_format(&scratch, "%s:%u", source->path, source->lines[row]) : NULL,
        "the formula '%.*s' takes the %s of %g", QUOTED, self->text, function, argument);
}

static int take_call(parser *self, const char *function, char operation, double *values)
{
    IH_TRY(take_terms(self, 0, values));
    for (size_t row = 0; row < self->source->rows; row++)
        if ((operation == 's' && values[row] < 0) || (operation == 'l' && values[row] <= 0))
            return refuse_argument(self, function, row, values[row]);
    combine(self->source->rows, values, operation, values);
    emit_number(self, 0);
    emit_operation(self, operation);
    return take(self, ")") ? IH_OK : expected(self, "')'");
}

static int take_column(parser *self, const char *name, bool braced, double *values)
{
    self->columns++;
    if (!self->compiled)
        return self->source->column(self->source->context, name, values);
    emit(self, (ih_formula_step){IH_STEP_NAME, .name = ih_format(self->pool, "%s", name),
                                 .braced = braced});
    return IH_OK;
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
    for (size_t i = 0; i < IH_LENGTH(functions); i++)
        if (ih_same(word, functions[i].name) && take(self, "("))
            return take_call(self, word, functions[i].operation, values);
    double number = M_PI;
    if (!ih_same(word, "pi") && !ih_number_parse(word, &number))
        return take_column(self, word, false, values);
    emit_number(self, number);
    for (size_t row = 0; row < self->source->rows; row++)
        values[row] = number;
    return IH_OK;
}

static int take_operand(parser *self, double *values)
{
    IH_SCRATCH(scratch);
    if (take(self, "-")) {
        emit_number(self, 0);
        IH_TRY(take_terms(self, IH_LENGTH(operators) - 1, values));
        emit_operation(self, '-');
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
    return take(self, "}") ? take_column(self, ih_trim(name), true, values) : expected(self, "'}'");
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
        emit_operation(self, operation);
    }
    self->depth--;
    return IH_OK;
}
// NOLINTEND(misc-no-recursion)

bool ih_starts_with_function(const char *text)
{
    const size_t length = strcspn(text, symbols);
    bool known = length == strlen("mean") && strncmp(text, "mean", length) == 0;
    for (size_t i = 0; i < IH_LENGTH(functions); i++)
        known |=
            length == strlen(functions[i].name) && strncmp(text, functions[i].name, length) == 0;
    return known && text[length + strspn(text + length, " \t")] == '(';
}

bool ih_may_be_formula(const char *text)
{
    /* TC-1 is a name, even in a log that has a column TC. */
    return strpbrk(text, "+*/^{") || strstr(text, " - ") || *text == '-' ||
           ih_starts_with_function(text);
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

static int take_all(parser *self, double *values)
{
    IH_TRY(take_terms(self, 0, values));
    return *self->at ? expected(self, "an operator (a name with blanks goes in {braces})") : IH_OK;
}

int ih_formula_evaluate(const char *text, const ih_formula_source *source, double *values,
                        ih_error *error)
{
    parser self = {text, text, source, .error = error};
    IH_TRY(take_all(&self, values));
    if (self.columns == 0 && !source->constant)
        return ih_refuse(error, NULL, "the formula '%s' uses no column; the second is written {2}",
                         text);
    return IH_OK;
}

int ih_formula_compile(ih_formula *self, const char *text, ih_pool *pool, ih_error *error)
{
    const ih_formula_source no_rows = {0};
    parser reader = {text, text, &no_rows, .error = error, .compiled = self, .pool = pool};
    double unused = 0;
    *self = (ih_formula){0};
    return take_all(&reader, &unused);
}

double ih_formula_value(const ih_formula *self, const double *variables)
{
    /* Each level of the descent leaves at most two numbers waiting. */
    double waiting[2 * (DEEPEST * IH_LENGTH(operators) + 1)], top = 0;
    size_t count = 0;
    for (const ih_formula_step *step = self->steps; step < self->steps + self->count; step++) {
        if (step->kind != IH_STEP_OPERATION) {
            waiting[count++] = top;
            top = step->kind == IH_STEP_NAME ? variables[step->variable] : step->number;
        } else if (count > 0) {
            top = apply(waiting[--count], step->operation, top);
        }
    }
    return top;
}
