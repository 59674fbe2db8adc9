/* What a program may ask of the reading that it runs under. */
#include "study/paper/study.h"

bool ih_study_is_main(const ih_study *self)
{
    return !self->reading || !self->reading->main;
}

bool ih_study_without_data(const ih_study *self)
{
    return self->reading && ih_same(self->reading->name, IH_WITHOUT_DATA);
}

static ih_entry choice(const ih_study *self, const char *key)
{
    const ih_entry *entry = ih_reading_choice(self->reading, self->name, key);
    if (!entry)
        IH_MUST(
            ih_refuse(error, self->name, "the main reading gives this study no choice.%s", key));
    return entry ? *entry : (ih_entry){0};
}

const char *ih_study_choice(const ih_study *self, const char *key)
{
    return choice(self, key).value;
}

double ih_study_choice_number(const ih_study *self, const char *key)
{
    const ih_entry entry = choice(self, key);
    double value = 0;
    IH_MUST(ih_word_number(entry.value, entry.where, &value, error));
    return value;
}

size_t ih_study_choice_among(const ih_study *self, const char *key, const char *options)
{
    IH_SCRATCH(scratch);
    const ih_entry entry = choice(self, key);
    const ih_words words = ih_words_split(options, &scratch);
    size_t place = 0;
    while (place < words.count && !ih_same(words.word[place], entry.value))
        place++;
    if (place == words.count)
        IH_MUST(ih_refuse(error, entry.where, "choice.%s is '%s', but must be one of: %s", key,
                          entry.value, options));
    return place;
}
