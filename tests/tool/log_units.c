/* From a log's columns to a case's readings: units, formulas, own times and the keys of [data]. */
#include "tests/support/cases.h"

#include <stdlib.h>
#include <string.h>

static const char block[] = "[model]\nname = block\nsize = 0.1 0.1 0.1\nflux = 1e4\nk = 49\n"
                            "alpha = 1.2e-5\ninitial = 20\n[sensors]\nT1 = 0.05 0.09 0.05\n"
                            "[data]\nfile = log.csv\n[noise]\nsigma = 0.1\n"
                            "[unknowns]\nk = uniform 1 100\n";

static int try_open(ih_problem *problem, const char *log, const char *keys)
{
    test_file("log.csv", log);
    return test_try_case(problem, test_file("case.ini", block), keys, IH_FOR_FITTING);
}

static const ih_problem *opened(const char *log, const char *keys)
{
    ih_problem *problem = IH_NEW(pool, ih_problem, 1);
    EXPECT_OK(try_open(problem, log, keys));
    return problem;
}

static bool says(const ih_problem *problem, const char *words)
{
    for (size_t i = 0; i < problem->note_count; i++)
        if (strstr(problem->notes[i], words))
            return true;
    return false;
}

static const struct {
    const char *log, *keys;
    double second; /* reading of T1 */
    const char *note;
} readings[] = {
    {"t,T1 (°F)\n0,68\n1,212\n", "", 100, "(°F, converted to °C)"},
    {"t,T1\ns,K\n0,293.15\n1,373.15\n", "", 100, "(K, converted to °C)"},
    {"Units: Fahrenheit\nt,T1\n0,68\n1,212\n", "", 100, "converted"},
    {"t,T1\n0,68\n1,212\n", "data.unit=F", 100, "converted"},
    {"t,T1 (C)\n0,68\n1,212\n", "data.unit.T1=degF", 100, "converted"},
    {"t,CH3\n0,68\n1,212\n", "columns.T1=CH3;data.unit.CH3=F", 100, "from 'CH3'"},
    {"t,T1 (°F)\n0,68\n1,212\n", "data.unit.T1=none", 212, "(no unit)"},
    {"t,T1\n0,68\n1,212\n", "", 212, "set unit = F"},
    {"t,T1\n0,294\n1,300\n", "", 300, "set unit = K"},
    /* Cases that are written in kelvin, or fit a rise. */
    {"t,T1 (K)\n0,293\n1,300\n", "model.initial=293", 300, "(K, taken as it is)"},
    {"t,T1 (K)\n0,293\n1,300\n", "unknowns.initial=uniform 0 400", 300, "taken as it is"},
    {"t,T1 (K)\n0,0\n1,3\n", "model.initial=0", 3, "taken as it is"},
    {"t,T1 (°F)\n0,68\n1,212\n", "model.initial=293", 373.15, "converted to K"},
    /* Cases that are written in °F, and guesses in °C that only look so. */
    {"t,T1 (°F)\n0,70\n1,212\n", "model.initial=68", 212, "(°F, taken as it is)"},
    {"t,T1 (°F)\n0,60\n1,212\n", "model.initial=50;model.flux_scale=1.8", 212, "as it is"},
    {"t,T1 (°F)\n0,68\n1,212\n", "model.flux_scale=1.8", 100, "converted"},
    {"t,T1 (°F)\n0,20\n1,212\n", "model.initial=20", 100, "converted"},
    /* A bare letter. */
    {"t,T1_F\n0,68\n1,212\n", "", 100, "converted"},
    {"t,T1_F\n0,20\n1,25\n", "", 25, "not taken to be in °F"},
    {"t,T1 (Type K)\n0,20\n1,25\n", "", 25, "(no unit)"},
    /* Formulas. */
    {"t,in,T out\n0,19,21\n1,30,34\n", "columns.T1=mean(in, {T out})", 32, "of 'in'"},
    {"0 19 21\n1 30 34\n", "columns.T1=({2} + {3}) / 2", 32, "column 3"},
    {"t,a (°F),b (K)\n0,68,293.15\n1,212,323.15\n", "columns.T1=mean(a, b)", 75, "converted"},
    {"t,v (mV)\n0,0.68\n1,2.12\n", "columns.T1=100 * v;data.unit.T1=F", 100, "converted"},
    {"t,v\n0,1\n1,2\n", "columns.T1=-v^2 + 2^3^2 / 4e+1 - 1e-1*pi/pi - 1 - 1", 6.7, "of 'v'"},
    {"t,a-b,a,b\n0,20,1,1\n1,25,1,1\n", "columns.T1=a-b", 25, "from 'a-b'"},
    /* Headers and numbers. */
    {"t,T1,T2\n0,20,20\n1,21,22\n", "columns.T1=3", 22, "though column 2 is headed 'T1'"},
    {"time_s,T1,T2\n0,20,20\n1,21,22\n", "columns.T1=T2", 22, "from 'T2'"},
};

TEST_EACH(readings_reach_the_case_in_its_units, IH_LENGTH(readings))
{
    const ih_problem *problem = opened(readings[_i].log, readings[_i].keys);
    EXPECT_NEAR(problem->observed[1], readings[_i].second, 1e-12);
    EXPECT(says(problem, readings[_i].note) && says(problem, "read 2 rows over 1 s"));
}

static const struct {
    const char *header, *keys;
    double flux; /* that a 2 in the log gives */
} fluxes[] = {
    {"q (kW/m²)", "", 2e3},
    {"q [W cm^-2]", "", 2e4},
    {"q_kW_m2", "", 2e3},
    {"q (MW/m2)", "", 2e6},
    {"q (mW/m2)", "", 2e-3},
    {"q (Btu/hr-ft2)", "", 2 * 3.15459075},
    {"q", "data.unit=W/cm2", 2e4},
    {"q (kW/m2)", "model.flux_scale=1000", 2},
    {"q (kW/m2)", "model.flux_scale=0.9", 2e3},
    {"P (kW)", "columns.q=P / (0.1 * 0.1)", 2e5},
};

TEST_EACH(a_flux_reaches_the_case_in_watts_per_square_metre, IH_LENGTH(fluxes))
{
    const ih_problem *problem =
        opened(ih_format(pool, "t,T1,%s\n0,20,2\n1,21,2\n", fluxes[_i].header),
               ih_format(pool, "model.flux=q;%s", fluxes[_i].keys));
    char *text = NULL;
    size_t size = 0;
    FILE *file = open_memstream(&text, &size);
    ih_problem_write_readings(problem, problem->observed, true, file);
    fclose(file);
    const double flux = strtod(strrchr(text, ',') + 1, NULL);
    free(text);
    EXPECT_NEAR(flux / fluxes[_i].flux, 1, 1e-8);
    EXPECT(problem->observed[1] == 21);
}

static const char *const refused[][2] = {
    {"columns.T1=mean(2, 3)", "uses no column"},
    {"columns.T1=mean(a, c)", "no column named 'c'"},
    {"columns.T1=({a} + {b}", "expected ')'"},
    {"columns.T1={a} {b}", "expected an operator"},
    {"columns.T1=a / b", "log.csv:3: 'a / b' is not finite"},
    {"columns.T1=a-1", "no column named 'a-1'"},
    {"columns.T1=T/C 1", "no column named 'T/C 1'"},
    {"columns.T1=a;data.unit=furlong", "no unit of readings named 'furlong'"},
    {"columns.T1=a;data.unit.T9=F", "'T9'"},
};

TEST_EACH(a_wrong_formula_or_unit_is_refused, IH_LENGTH(refused))
{
    ih_problem problem;
    EXPECT_REFUSAL(try_open(&problem, "t,a,b\n0,20,1\n1,21,0\n", refused[_i][0]), refused[_i][1]);
}

TEST(a_sensor_is_fitted_at_its_own_times_and_keeps_its_lines)
{
    const ih_problem *problem =
        opened("title\nt1 (s),A,t2 (min),T1\n0,1,0,20\n1,1,1,21\n2,1,2,22\n", "");
    EXPECT(problem->layout.rows == 3 && problem->layout.axis[2] == 120);
    EXPECT(says(problem, "at the times of 't2 (min)' (min)"));
    EXPECT(problem->observed[2] == 22 && problem->runs->lines[2] == 5);
}

static int try_layers(ih_problem *problem, const char *log, const char *keys)
{
    return test_try_case(problem, "data/examples/layers.ini",
                         ih_format(pool,
                                   "data.file=%s;sensors.T2=flux 0.012;noise.flux_sigma=1;"
                                   "model.back_ambient=air;%s",
                                   test_file("log.csv", log), keys),
                         IH_FOR_FITTING);
}

TEST(a_radiating_model_takes_only_celsius_and_watts_per_square_metre)
{
    ih_problem problem;
    EXPECT_OK(try_layers(&problem, "t,T1,T2,air\ns,K,kW/m2,°F\n0,293.15,0,68\n1,303.15,2,77\n",
                         "unknowns.initial=uniform 0 400"));
    EXPECT_NEAR(problem.observed[2], 30, 1e-12);
    EXPECT(problem.observed[3] == 2000);
    EXPECT_NEAR(problem.runs->drives->values[1], 25, 1e-12);
    EXPECT_REFUSAL(try_layers(&problem, "t,T1,T2 (W),air\n0,20,0,20\n1,21,2,20\n", ""),
                   "T2 is in W, but must be a heat flux");
    EXPECT_REFUSAL(try_layers(&problem, "t,T1 (K),T2,air\n0,20,0,20\n1,21,2,20\n", ""),
                   "may or may not be in K");
    EXPECT_OK(try_layers(&problem, "t,T1,T2,air\n0,293,0,293\n1,294,2,293\n",
                         "model.initial=readings;unknowns.initial="));
    EXPECT(says(&problem, "set unit = K"));
}
