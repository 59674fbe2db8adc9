#include "tool/case/function.h"

#include "common/statistics.h"
#include "common/text.h"

#include <gsl/gsl_math.h>
#include <gsl/gsl_poly.h>
#include <math.h>
#include <string.h>

/* Chords this short miss a sine by 3e-7 of its amplitude. */
enum { KNOTS_PER_WAVE = 4096, KNOT_LIMIT = 1 << 22 };

const char ih_function_help[] = "a number, 'sine MEAN AMPLITUDE PERIOD', 'polynomial C0 C1 ...', "
                                "'points X Y, X Y, ...', 'values Y Y ...', 'square LOW HIGH PERIOD "
                                "[SHARE]' or 'pulse LEVEL START DURATION'";

static int read_numbers(const ih_words *words, size_t first, const char *where, double *numbers,
                        ih_error *error)
{
    for (size_t i = first; i < words->count; i++)
        IH_TRY(ih_word_number(words->word[i], where, &numbers[i - first], error));
    return IH_OK;
}

static double *spaced(double low, double high, size_t count, ih_pool *pool)
{
    double *x = ih_doubles(pool, count);
    for (size_t i = 0; i < count; i++)
        x[i] = ih_spaced(low, high, count, i);
    return x;
}

static int tabulate_sine(ih_value *value, const double *terms, double low, double high,
                         ih_pool *pool, ih_error *error)
{
    const double knots = ceil(KNOTS_PER_WAVE * (high - low) / terms[2]) + 2;
    if (!(terms[2] > 0 && knots <= KNOT_LIMIT))
        return ih_refuse(error, value->where, "the sine's period must be at least %.3g",
                         (high - low) * KNOTS_PER_WAVE / KNOT_LIMIT);
    const size_t count = (size_t)knots;
    double *x = spaced(low, high, count, pool), *y = ih_doubles(pool, count);
    for (size_t i = 0; i < count; i++)
        y[i] = terms[0] + terms[1] * sin(2 * M_PI * x[i] / terms[2]);
    value->profile = (ih_profile){count, x, y};
    return IH_OK;
}

static ih_profile tabulate_polynomial(size_t terms, const double *coefficients, double low,
                                      double high, ih_pool *pool)
{
    const size_t count = terms <= 2 ? 2 : KNOTS_PER_WAVE / 2 + 1;
    double *x = spaced(low, high, count, pool), *y = ih_doubles(pool, count);
    for (size_t i = 0; i < count; i++)
        y[i] = gsl_poly_eval(coefficients, (int)terms, x[i]);
    return (ih_profile){count, x, y};
}

static int take_points(ih_value *value, size_t count, const double *pairs, ih_pool *pool,
                       ih_error *error)
{
    double *x = ih_doubles(pool, count), *y = ih_doubles(pool, count);
    for (size_t i = 0; i < count; i++) {
        x[i] = pairs[2 * i];
        y[i] = pairs[2 * i + 1];
        if ((i > 0 && x[i] < x[i - 1]) || (i > 1 && x[i] == x[i - 2]))
            return ih_refuse(
                error, value->where,
                "point %zu is out of order; places ascend, and one given twice is a jump", i + 1);
    }
    value->profile = (ih_profile){count, x, y};
    return IH_OK;
}

/* High for the first share of each period, counted from 0. */
static int tabulate_square(ih_value *value, const double *terms, double share, double low,
                           double high, ih_pool *pool, ih_error *error)
{
    const double period = terms[2], first = floor(low / period);
    const double waves = floor(high / period) - first + 1;
    if (!(period > 0 && 4 * waves <= KNOT_LIMIT))
        return ih_refuse(error, value->where, "the square wave's period must be above %.3g",
                         (high - low) * 4 / KNOT_LIMIT);
    if (!(share >= 1e-9 && share <= 1 - 1e-9))
        return ih_refuse(error, value->where,
                         "the share of the period that is high must lie between 0 and 1");
    const size_t count = 4 * (size_t)waves;
    double *x = ih_doubles(pool, count), *y = ih_doubles(pool, count);
    for (size_t i = 0; i < count; i++) {
        const size_t wave = i / 4, corner = i % 4;
        x[i] = period * (first + (double)wave + (corner < 2 ? 0 : share));
        y[i] = terms[corner == 1 || corner == 2];
    }
    value->profile = (ih_profile){count, x, y};
    return IH_OK;
}

static int tabulate_pulse(ih_value *value, const double *terms, ih_pool *pool, ih_error *error)
{
    const double level = terms[0], start = terms[1], end = start + terms[2];
    if (!(end > start && isfinite(end)))
        return ih_refuse(error, value->where, "the pulse's duration must be positive");
    return take_points(value, 4, (double[]){start, 0, start, level, end, level, end, 0}, pool,
                       error);
}

/* A column may be headed "pulse 2" or "square wave". */
static bool is_switched(const char *text)
{
    IH_SCRATCH(scratch);
    const ih_words words = ih_words_split(text, &scratch);
    double number = 0;
    return words.count > 2 &&
           (ih_same(words.word[0], "square") || ih_same(words.word[0], "pulse")) &&
           ih_number_parse(words.word[1], &number) && ih_number_parse(words.word[2], &number);
}

bool ih_function_is_written_out(const char *text)
{
    static const char *const shapes[] = {"sine ", "polynomial ", "points ", "values "};
    for (size_t i = 0; i < IH_LENGTH(shapes); i++)
        if (strncmp(text, shapes[i], strlen(shapes[i])) == 0)
            return true;
    return is_switched(text) || (!text[strspn(text, "0123456789+-.,eE")] &&
                                 strpbrk(text, "0123456789") && !strchr("eE", *text));
}

static int refuse_function(const ih_value *value, ih_error *error)
{
    return ih_refuse(error, value->where, "'%s' is not a number or a function; write %s",
                     value->text, ih_function_help);
}

int ih_function_tabulate(ih_value *value, const char *shape, size_t count, const double *numbers,
                         double low, double high, ih_pool *pool, ih_error *error)
{
    if (ih_same(shape, "sine") && count == 3)
        return tabulate_sine(value, numbers, low, high, pool, error);
    if (ih_same(shape, "square") && (count == 3 || count == 4))
        return tabulate_square(value, numbers, count == 4 ? numbers[3] : 0.5, low, high, pool,
                               error);
    if (ih_same(shape, "pulse") && count == 3)
        return tabulate_pulse(value, numbers, pool, error);
    if (ih_same(shape, "points") && count % 2 == 0)
        return take_points(value, count / 2, numbers, pool, error);
    if (ih_same(shape, "values"))
        value->profile = (ih_profile){count, spaced(low, high, count, pool), numbers};
    else if (ih_same(shape, "polynomial"))
        value->profile = tabulate_polynomial(count, numbers, low, high, pool);
    else
        return refuse_function(value, error);
    return IH_OK;
}

int ih_function_parse(ih_value *value, double low, double high, ih_pool *pool, ih_error *error)
{
    const ih_words words = ih_words_split(value->text, pool);
    double *numbers = ih_doubles(pool, words.count + 1);
    if (ih_number_parse(value->text, numbers)) {
        value->number = *numbers;
        value->profile = tabulate_polynomial(1, numbers, low, high, pool);
        return IH_OK;
    }
    if (words.count < 2)
        return refuse_function(value, error);
    IH_TRY(read_numbers(&words, 1, value->where, numbers, error));
    return ih_function_tabulate(value, words.word[0], words.count - 1, numbers, low, high, pool,
                                error);
}

static int parse_range(ih_value *value, const ih_words *words, ih_pool *pool, ih_error *error)
{
    double first = 0, last = 0, step = 0;
    IH_TRY(ih_word_number(words->word[0], value->where, &first, error));
    IH_TRY(ih_word_number(words->word[2], value->where, &last, error));
    if (ih_same(words->word[3], "count")) {
        IH_TRY(ih_word_count(words->word[4], value->where, 2, IH_ROW_LIMIT, &value->count, error));
    } else {
        IH_TRY(ih_word_number(words->word[4], value->where, &step, error));
        const double steps = floor((last - first) / step + 1e-9);
        if (!ih_same(words->word[3], "step") || !(step > 0 && steps >= 0 && steps < IH_ROW_LIMIT))
            return ih_refuse(error, value->where,
                             "write 'A to B count N' or 'A to B step S', ascending, for at most %d "
                             "rows",
                             IH_ROW_LIMIT);
        value->count = (size_t)steps + 1;
        last = fmin(last, first + steps * step);
    }
    value->list = spaced(first, last, value->count, pool);
    return IH_OK;
}

int ih_sequence_parse(ih_value *value, ih_pool *pool, ih_error *error)
{
    const ih_words words = ih_words_split(value->text, pool);
    if (words.count == 5 && ih_same(words.word[1], "to")) {
        IH_TRY(parse_range(value, &words, pool, error));
    } else {
        double *list = ih_doubles(pool, words.count);
        IH_TRY(read_numbers(&words, 0, value->where, list, error));
        value->list = list;
        value->count = words.count;
    }
    if (value->count == 0)
        return ih_refuse(error, value->where, "no numbers given");
    for (size_t i = 1; i < value->count; i++)
        if (!(value->list[i] >= value->list[i - 1]))
            return ih_refuse(error, value->where, "%g follows %g; the numbers must ascend",
                             value->list[i], value->list[i - 1]);
    return IH_OK;
}
