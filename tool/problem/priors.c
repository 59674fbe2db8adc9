/* The text of a prior: factors joined by '*'. */
#include "tool/problem/sections.h"

#include "common/text.h"

#include <math.h>
#include <string.h>

const char ih_prior_help[] =
    "  uniform LOW HIGH, loguniform LOW HIGH\n"
    "  normal MEAN SD      MEAN may be 'model' (the value under [model]); SD may be '10%' of it\n"
    "  lognormal MU SIGMA  the mean and sd of the natural logarithm\n"
    "  nonnegative         only beside another factor\n"
    "  tv WEIGHT           total variation, for a function with jumps\n"
    "  smooth WEIGHT       Gaussian second differences, for a smooth function\n"
    "                      WEIGHT may be 'LOW HIGH' or 'auto': it is then inferred from the data\n";

static const char *const families[] = {[IH_UNIFORM] = "uniform",
                                       [IH_LOGUNIFORM] = "loguniform",
                                       [IH_NORMAL] = "normal",
                                       [IH_LOGNORMAL] = "lognormal"};

static int check_marginal(const ih_marginal *factor, const char *name, const char *where,
                          ih_error *error)
{
    const char *family = families[factor->family];
    if (factor->family == IH_NORMAL || factor->family == IH_LOGNORMAL) {
        if (!(factor->b > 0))
            return ih_refuse(error, where, "the %s prior of %s needs a positive sd, not %g", family,
                             name, factor->b);
    } else if (!(factor->a < factor->b && isfinite(factor->b - factor->a))) {
        return ih_refuse(error, where, "the %s prior of %s needs LOW below HIGH", family, name);
    }
    if (factor->family == IH_LOGUNIFORM && !(factor->a > 0))
        return ih_refuse(error, where, "the loguniform prior of %s needs a positive LOW", name);
    if (factor->family == IH_LOGNORMAL && fabs(factor->a) > 300)
        return ih_refuse(error, where, "lognormal takes the mean of ln(%s), not of %s", name, name);
    return IH_OK;
}

static int add_marginals(ih_problem *self, const ih_unknown *unknown, ih_family family,
                         const ih_words *words, ih_pool *pool, ih_error *error)
{
    const char *where = unknown->where;
    if (words->count != 3)
        return ih_refuse(error, where, "%s takes two numbers", families[family]);
    const bool centred = family == IH_NORMAL && ih_same(words->word[1], "model");
    double a = 0, b = 0;
    bool relative = false;
    if (!centred)
        IH_TRY(ih_word_number(words->word[1], where, &a, error));
    IH_TRY(family == IH_NORMAL ? ih_word_amount(words->word[2], where, &b, &relative, error)
                               : ih_word_number(words->word[2], where, &b, error));
    for (size_t i = unknown->first; i < unknown->first + unknown->count; i++) {
        const double mean = centred ? self->nominal[i] : a;
        const ih_marginal factor = {i, family, mean, relative ? b * fabs(mean) : b};
        if (isnan(mean))
            return ih_refuse(error, where, "the case gives %s no value to centre on",
                             unknown->name);
        IH_TRY(check_marginal(&factor, self->names[i], where, error));
        ih_prior_add_marginal(&self->prior, factor, pool);
    }
    return IH_OK;
}

static int add_unknown_weight(ih_problem *self, const ih_unknown *unknown, const ih_words *words,
                              ih_pool *pool, ih_error *error)
{
    const char *name = ih_format(pool, "%s_%s_weight", unknown->name, words->word[0]);
    ih_marginal range = {self->dimension, IH_LOGUNIFORM, NAN, NAN};
    if (words->count == 3) {
        IH_TRY(ih_word_number(words->word[1], unknown->where, &range.a, error));
        IH_TRY(ih_word_number(words->word[2], unknown->where, &range.b, error));
        IH_TRY(check_marginal(&range, name, unknown->where, error));
    }
    ih_prior_add_marginal(&self->prior, range, pool);
    ih_add_unknown(self,
                   (ih_unknown){name, "", unknown->where, unknown->entry, IH_WEIGHT,
                                .run = unknown->run, .count = 1},
                   pool);
    return IH_OK;
}

/* A function of temperature, such as k(T), is positive and may span decades. */
static bool is_property(const ih_problem *self, const ih_unknown *unknown)
{
    return unknown->role == IH_MODEL_FUNCTION &&
           self->model->table.keys[unknown->key].argument == IH_OF_TEMPERATURE;
}

/* For a property whose prior says nothing of its level: a factor of ten about the case's value. */
static int add_usual_level(ih_problem *self, const ih_unknown *unknown, ih_pool *pool,
                           ih_error *error)
{
    for (size_t m = 0; m < self->prior.marginal_count; m++)
        if (self->prior.marginals[m].index == unknown->first &&
            self->prior.marginals[m].b != INFINITY)
            return IH_OK;
    for (size_t i = unknown->first; i < unknown->first + unknown->count; i++) {
        if (!(self->nominal[i] > 0))
            return ih_refuse(error, unknown->where,
                             "give %s a positive value under [model], or a loguniform prior too",
                             unknown->name);
        ih_prior_add_marginal(&self->prior,
                              (ih_marginal){i, IH_LOGNORMAL, log(self->nominal[i]), M_LN10}, pool);
    }
    return IH_OK;
}

static int add_roughness(ih_problem *self, const ih_unknown *unknown, ih_penalty penalty,
                         const ih_words *words, ih_pool *pool, ih_error *error)
{
    if (unknown->count < (penalty == IH_SMOOTHNESS ? 3U : 2U))
        return ih_refuse(error, unknown->where, "%s is a prior for a function of several nodes",
                         words->word[0]);
    if (words->count != 2 && words->count != 3)
        return ih_refuse(error, unknown->where, "%s takes a weight, two bounds for it, or 'auto'",
                         words->word[0]);
    for (size_t r = 0; r < self->prior.roughness_count; r++)
        if (self->prior.roughness[r].first == unknown->first &&
            self->prior.roughness[r].penalty == penalty)
            return ih_refuse(error, unknown->where, "%s stands twice", words->word[0]);
    ih_roughness factor = {
        penalty, unknown->first, unknown->count, 0, self->dimension, 1, is_property(self, unknown)};
    if (words->count == 3 || ih_same(words->word[1], "auto")) {
        IH_TRY(add_unknown_weight(self, unknown, words, pool, error));
    } else {
        IH_TRY(ih_word_number(words->word[1], unknown->where, &factor.weight, error));
        if (!(factor.weight > 0))
            return ih_refuse(error, unknown->where, "the weight must be positive");
    }
    ih_prior_add_roughness(&self->prior, factor, pool);
    return IH_OK;
}

static int add_factor(ih_problem *self, const ih_unknown *unknown, const char *text, ih_pool *pool,
                      ih_error *error)
{
    const ih_words words = ih_words_split(text, pool);
    const char *name = words.count ? words.word[0] : "";
    for (size_t family = 0; family < IH_LENGTH(families); family++)
        if (ih_same(name, families[family]))
            return add_marginals(self, unknown, (ih_family)family, &words, pool, error);
    if (ih_same(name, "nonnegative") && words.count == 1) {
        for (size_t i = unknown->first; i < unknown->first + unknown->count; i++)
            ih_prior_add_marginal(&self->prior, (ih_marginal){i, IH_UNIFORM, 0, INFINITY}, pool);
        return IH_OK;
    }
    if (ih_same(name, "tv") || ih_same(name, "smooth"))
        return add_roughness(self, unknown, *name == 't' ? IH_TOTAL_VARIATION : IH_SMOOTHNESS,
                             &words, pool, error);
    return ih_refuse(error, unknown->where,
                     "no prior named '%s'; choose from uniform, loguniform, normal, lognormal, "
                     "nonnegative, tv and smooth",
                     name);
}

int ih_read_prior(ih_problem *self, size_t unknown, ih_pool *pool, ih_error *error)
{
    /* A copy, because adding a weight may move the array. */
    const ih_unknown subject = self->unknowns[unknown];
    const ih_entry *entry = subject.entry;
    if (ih_same(entry->value, "nonnegative"))
        return ih_refuse(error, entry->where,
                         "nonnegative needs another factor, as in 'normal 0 100 * nonnegative'");
    for (const char *text = entry->value;; text++) {
        const size_t length = strcspn(text, "*");
        IH_TRY(add_factor(self, &subject, ih_format(pool, "%.*s", (int)length, text), pool, error));
        text += length;
        if (!*text)
            return is_property(self, &subject) ? add_usual_level(self, &subject, pool, error)
                                               : IH_OK;
    }
}
