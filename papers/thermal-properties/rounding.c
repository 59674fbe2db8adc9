#include "papers/thermal-properties/rounding.h"

#include "common/text.h"

#include <math.h>

enum { INPUT_LIMIT = 12 };

/* The band comes from the corners of the rounding. */
ih_result *compute(ih_study *study, const char *name, formula *of, const char *items)
{
    const ih_words words = ih_words_split(items, &study->pool);
    double printed[INPUT_LIMIT] = {0}, rounding[INPUT_LIMIT] = {0}, x[INPUT_LIMIT] = {0},
           low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < words.count; i++)
        printed[i] = ih_study_published(study, words.word[i], &rounding[i]);
    const double value = of(printed, words.count);
    for (size_t corner = 0; corner < (size_t)1 << words.count; corner++) {
        for (size_t i = 0; i < words.count; i++)
            x[i] = printed[i] + (corner >> i & 1 ? rounding[i] : -rounding[i]);
        low = fmin(low, of(x, words.count));
        high = fmax(high, of(x, words.count));
    }
    return ih_study_bounded(study, name, value, fmin(low, value), fmax(high, value));
}
