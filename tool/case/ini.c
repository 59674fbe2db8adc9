#include "tool/case/ini.h"

#include <pthread.h>
#include <stdbool.h>

enum { LINE_LIMIT = 1 << 16 };

/* Debian's inih takes these from globals, which a host program may have its own use for. */
typedef struct {
    bool multiline, bom, inline_comments, use_stack, stop_on_first_error, no_value;
    char *start_comment_prefixes, *inline_comment_prefixes;
    int max_line;
} options;

static const options ours = {.bom = true,
                             .inline_comments = true,
                             .use_stack = true,
                             .stop_on_first_error = true,
                             .start_comment_prefixes = ";#",
                             .inline_comment_prefixes = ";#",
                             .max_line = LINE_LIMIT};

static options exchange(options next)
{
    const options earlier = {ini_allow_multiline,
                             ini_allow_bom,
                             ini_allow_inline_comments,
                             ini_use_stack,
                             ini_stop_on_first_error,
                             ini_allow_no_value,
                             ini_start_comment_prefixes,
                             ini_inline_comment_prefixes,
                             ini_max_line};
    ini_allow_multiline = next.multiline;
    ini_allow_bom = next.bom;
    ini_allow_inline_comments = next.inline_comments;
    ini_use_stack = next.use_stack;
    ini_stop_on_first_error = next.stop_on_first_error;
    ini_allow_no_value = next.no_value;
    ini_start_comment_prefixes = next.start_comment_prefixes;
    ini_inline_comment_prefixes = next.inline_comment_prefixes;
    ini_max_line = next.max_line;
    return earlier;
}

int ih_ini_parse(ini_reader next_line, ini_handler take_entry, void *state)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    const options hosts = exchange(ours);
    const int bad_line = ini_parse_stream(next_line, state, take_entry, state);
    exchange(hosts);
    pthread_mutex_unlock(&lock);
    return bad_line;
}
