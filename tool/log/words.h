/* The words of a header, and what they say of its column. */
#ifndef IH_WORDS_H
#define IH_WORDS_H

#include "common/text.h"
#include "tool/log/cells.h"

/* The first word at or after `from`, of length 0 if there is none. "elapsedMs" has two. */
ih_cell ih_next_word(const char *from);
/* A list has a blank on both sides of each word. Case is ignored. */
bool ih_is_listed(ih_cell word, const char *list);
bool ih_has_word(const char *text, const char *list);

bool ih_has_time_word(const char *name);
/* It says that its column holds times: "Zeit", but neither "Time step" nor "t (°C)". */
bool ih_names_time(const char *name);
bool ih_names_counter(const char *name);
bool ih_names_channel(const char *name);
bool ih_names_position(const char *name);
bool ih_names_frequency(const char *name);
/* A key's list of names: parted by commas if it has any, and else by blanks. */
ih_words ih_split_names(const char *text, ih_pool *pool);

#endif
