#include "tool/problem/log_options.h"

#include "common/text.h"
#include "tool/problem/joining.h"

#include <string.h>

static const ih_key keys[] = {
    [IH_DATA_FILE] =
        {"file", IH_TEXT, "", "",
         "the readings, relative to the case file; file.2, file.3 ... for repeated runs",
         .dotted = true},
    [IH_DATA_AT] = {"at", IH_TEXT, "", "",
                    "without a file, the rows: 'A B ...', 'A to B count N' or 'A to B step S'"},
    [IH_DATA_SIMULATED] = {"simulated", IH_CHOICE, "", "no",
                           "without a file, fit simulated readings", .choices = "no yes"},
    [IH_DATA_TIME] = {"time", IH_TEXT, "", "",
                      "the column of times, by header or number; else by its stamps, name or unit"},
    [IH_DATA_POSITION] = {"position", IH_TEXT, "", "",
                          "the same, for models whose rows are positions; else the first"},
    [IH_DATA_TIME_UNIT] = {"time_unit", IH_CHOICE, "", "",
                           "of the file's times; else as its header says, or s",
                           .choices = "s ms us ns min h day"},
    [IH_DATA_TIME_ZERO] = {"time_zero", IH_NUMBER, "s", "0",
                           "the time in the file that is the model's t = 0"},
    [IH_DATA_WINDOW] = {"window", IH_LIST, "", "", "the first and last time or position to fit",
                        IH_ANY, 2, 2},
    [IH_DATA_DATE_ORDER] = {"date_order", IH_CHOICE, "", "auto", "of day, month and year",
                            .choices = "auto dmy mdy ymd"},
    [IH_DATA_SEPARATOR] = {"separator", IH_CHOICE, "", "auto", "between cells",
                           .choices = "auto comma semicolon tab bar space"},
    [IH_DATA_DECIMAL] = {"decimal", IH_CHOICE, "", "auto", "the decimal mark",
                         .choices = "auto point comma"},
    [IH_DATA_ENCODING] = {"encoding", IH_TEXT, "", "", "such as windows-1250; else it is detected"},
    [IH_DATA_MISSING] = {"missing", IH_TEXT, "", "",
                         "further marks for a missing reading, such as -9999"},
    [IH_DATA_INTERVAL] = {"interval", IH_NUMBER, "s", "",
                          "between rows, or between the counts in the column 'time'", IH_POSITIVE},
    [IH_DATA_SKIP] = {"skip", IH_COUNT, "", "0", "lines to pass over at the top of the file",
                      .most = IH_LOG_ROWS},
    [IH_DATA_SHEET] = {"sheet", IH_TEXT, "", "",
                       "of a workbook, by name or number; else the longest"},
    [IH_DATA_DAYLIGHT_SAVING] = {"daylight_saving", IH_CHOICE, "", "auto",
                                 "whether to undo the clock's changes of an hour",
                                 .choices = "auto no"},
    [IH_DATA_UNIT] = {"unit", IH_TEXT, "", "",
                      "of the readings, such as F or kW/m2; unit.NAME for one sensor or column",
                      .dotted = true},
    [IH_DATA_JOINED] = {"joined", IH_CHOICE, "", "",
                        "a driving column between its rows; joined.NAME for one; else lines for "
                        "temperatures, and held for heat",
                        .choices = IH_JOINING_CHOICES, .dotted = true},
    [IH_DATA_DENOISE] = {"denoise", IH_NUMBER, "", "0",
                         "filter each row across its sensors with this lambda before a fit",
                         IH_NOT_NEGATIVE},
};
const ih_key_table ih_data_keys = {"data", keys, IH_LENGTH(keys)};

bool ih_is_log_option(const char *key)
{
    return ih_keys_find(&ih_data_keys, key) >= IH_DATA_TIME && !strchr(key, '.');
}

ih_log_options ih_log_options_of(const ih_value values[IH_DATA_KEYS])
{
    const char *time = values[IH_DATA_TIME].text, *unit = values[IH_DATA_TIME_UNIT].text;
    return (ih_log_options){
        .encoding = values[IH_DATA_ENCODING].text,
        .separator = "\0,;\t| "[values[IH_DATA_SEPARATOR].count],
        .decimal = "\0.,"[values[IH_DATA_DECIMAL].count],
        .date_order = (ih_date_order)values[IH_DATA_DATE_ORDER].count,
        .missing = values[IH_DATA_MISSING].text,
        .axis = time ? time : values[IH_DATA_POSITION].text,
        .time_unit = unit ? ih_seconds_in(unit) : 0,
        .untimed = !time && values[IH_DATA_POSITION].text,
        .interval = values[IH_DATA_INTERVAL].text ? values[IH_DATA_INTERVAL].number : 0,
        .skip = values[IH_DATA_SKIP].count,
        .sheet = values[IH_DATA_SHEET].text,
        .steady_clock = values[IH_DATA_DAYLIGHT_SAVING].count,
    };
}

void ih_restore_log_times(ih_problem *problem, ih_pool *pool)
{
    const ih_entry *entry = ih_case_find(problem->source, "data", keys[IH_DATA_TIME_ZERO].name);
    double zero = 0;
    if (!entry || !ih_number_parse(entry->value, &zero))
        return;
    double *axis = ih_doubles(pool, problem->layout.rows);
    for (size_t row = 0; row < problem->layout.rows; row++)
        axis[row] = problem->layout.axis[row] + zero;
    problem->layout.axis = axis;
    problem->window = (ih_interval){problem->window.low + zero, problem->window.high + zero};
}
