/* batch CASE WORD... makes one call for each word, on one handle: SECTION.KEY=VALUE sets, FILE.csv
 * adds data, - forgets the data, run runs and lists, and any other word is a folder to write. */
#include <invheat.h>

#include <stdio.h>
#include <string.h>

static int run(invheat *fit)
{
    const int status = invheat_run(fit);
    for (size_t i = 0; invheat_variable(fit, i); i++)
        puts(invheat_variable(fit, i));
    for (size_t i = 0; invheat_note(fit, i); i++)
        fprintf(stderr, "invheat: note: %s\n", invheat_note(fit, i));
    return status;
}

static int call(invheat *fit, const char *word)
{
    if (strchr(word, '='))
        return invheat_set(fit, word);
    if (strstr(word, ".csv") || *word == '-')
        return invheat_data(fit, *word == '-' ? NULL : word);
    return strcmp(word, "run") == 0 ? run(fit) : invheat_write(fit, word);
}

int main(int argc, char **argv)
{
    invheat *fit = invheat_open(argv[1]);
    int status = INVHEAT_OK;
    for (int i = 2; i < argc && status == INVHEAT_OK; i++)
        status = call(fit, argv[i]);
    if (status != INVHEAT_OK)
        fprintf(stderr, "%s\n", invheat_message(fit));
    invheat_free(fit);
    return status;
}
