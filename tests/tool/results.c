#include "common/text.h"
#include "tests/support/test.h"
#include "tool/library/invheat.h"

#include <stdio.h>
#include <string.h>

static int level(void *context, const double *unknowns, double *readings)
{
    (void)context;
    readings[0] = unknowns[0];
    return 0;
}

TEST(the_library_replaces_its_own_results_and_nothing_else)
{
    invheat *fit = invheat_new(level, NULL, 1, 1, (double[]){1});
    invheat_unknown(fit, "a", 1, 0, "normal 0 1");
    invheat_set(fit, "noise.sigma=1");
    invheat_linear(fit);
    EXPECT(invheat_run(fit) == INVHEAT_OK);
    const char *own = test_file("summary.csv", "mine\n");
    const char *folder = ih_format(pool, "%.*s", (int)(strrchr(own, '/') - own), own);
    EXPECT(invheat_write(fit, folder) == INVHEAT_BAD_INPUT);
    EXPECT(strstr(invheat_message(fit), "summary.csv: is not known to be from an earlier fit"));
    EXPECT(!ih_is_regular_file(ih_format(pool, "%s/record.ini", folder)));
    EXPECT(remove(own) == 0);
    EXPECT(invheat_write(fit, folder) == INVHEAT_OK);
    EXPECT(invheat_write(fit, folder) == INVHEAT_OK);
    const char *edited = test_file("draws-2.csv", "edited\n");
    EXPECT(invheat_write(fit, folder) == INVHEAT_BAD_INPUT);
    ih_text text;
    EXPECT_OK(ih_text_read(&text, edited, 100, pool, error));
    EXPECT(ih_same(text.bytes, "edited\n"));
    invheat_free(fit);
}
