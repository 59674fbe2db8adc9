#include "tests/support/test.h"

#include "study/claims/markup.h"

#include <string.h>

static const char *written(void (*write)(const char *, FILE *), const char *text)
{
    enum { ROOM = 2000 };
    char *latex = ih_pool_take(pool, ROOM, 1);
    FILE *file = fmemopen(latex, ROOM, "w");
    write(text, file);
    fclose(file);
    return latex;
}

TEST(latex_gets_text_as_text_and_numbers_to_their_digits)
{
    char text[200] = "";
    FILE *file = fmemopen(text, sizeof text, "w");
    ih_latex_write_text("\\input{x} 5% ", file);
    const double numbers[] = {8810.4, 0.0999999, -1.2345e-5, 20};
    for (size_t i = 0; i < IH_LENGTH(numbers); i++) {
        ih_latex_write_number(numbers[i], 3, file);
        fputc(' ', file);
    }
    fclose(file);
    ck_assert_str_eq(text, "\\symbol{92}input\\{x\\} 5\\% 8810 0.100 -1.23{\\times}10^{-5} 20 ");
}

static const char *const prose[][2] = {
    {"$h_i$ and $RMS_q$", "$h_{i}$ and $\\mathrm{RMS}_{q}$"},
    {"$rho c_p$", "$\\rho  c_{p}$"},
    {"$U_alpha = 10^-5$", "$U_{\\alpha } = 10^{-5}$"},
    {"$a_b_c$", "$a_{b}{}_{c}$"},
    {"$5 or $6", "\\$5 or \\$6"},
    {"$input$ $\\input{x}$", "$\\mathrm{input}$ \\$\\symbol{92}input\\{x\\}\\$"},
    {"$$ 95 %", "\\$\\$ 95\\,\\%"},
};

TEST_EACH(only_simple_symbols_are_typeset, IH_LENGTH(prose))
{
    ck_assert_str_eq(written(ih_latex_write_prose, prose[_i][0]), prose[_i][1]);
}

TEST(units_get_their_powers)
{
    ck_assert_str_eq(written(ih_latex_write_unit, "1e-5 m2/s"),
                     "$10^{-5}$\\,m\\textsuperscript{2}/s");
    ck_assert_str_eq(ih_markup_plain("$h_i$ costs $5", pool), "h_i costs $5");
}

TEST(no_text_leaves_a_brace_or_a_formula_open)
{
    static const char alphabet[] = "$$$__^{}\\ab1 -%";
    ih_random random = test_random(0);
    for (int attempt = 0; attempt < 2000; attempt++) {
        char text[12] = "";
        for (size_t i = 0; i + 1 < sizeof text; i++)
            text[i] = alphabet[ih_random_bits(&random) % strlen(alphabet)];
        int depth = 0, dollars = 0;
        for (const char *at = written(ih_latex_write_prose, text); *at; at += 1 + (*at == '\\')) {
            depth += (*at == '{') - (*at == '}');
            dollars += *at == '$';
            EXPECT(depth >= 0 && *at != '%');
        }
        EXPECT(depth == 0 && dollars % 2 == 0);
    }
}
