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
                      "the column of times, by header or number; else by its stamps, name or unit",
                      .dotted = true},
    [IH_DATA_POSITION] = {"position", IH_TEXT, "", "",
                          "the same, for models whose rows are positions; else the first",
                          .dotted = true},
    [IH_DATA_TIME_UNIT] = {"time_unit", IH_CHOICE, "", "",
                           "of the file's times; else as its header says, or s",
                           .choices = "s ms us ns min h day", .dotted = true},
    [IH_DATA_TIME_ZERO] =
        {"time_zero", IH_NUMBER, "s", "0",
         "the time in the file that is the model's t = 0; or a date or clock time"},
    [IH_DATA_WINDOW] = {"window", IH_LIST, "", "",
                        "the first and last time or position to fit; or dates or clock times",
                        IH_ANY, 2, 2},
    [IH_DATA_DATE_ORDER] = {"date_order", IH_CHOICE, "", "auto", "of day, month and year",
                            .choices = "auto dmy mdy ymd", .dotted = true},
    [IH_DATA_SEPARATOR] = {"separator", IH_CHOICE, "", "auto", "between cells",
                           .choices = "auto comma semicolon tab bar space", .dotted = true},
    [IH_DATA_DECIMAL] = {"decimal", IH_CHOICE, "", "auto", "the decimal mark",
                         .choices = "auto point comma", .dotted = true},
    [IH_DATA_ENCODING] = {"encoding", IH_TEXT, "", "", "such as windows-1250; else it is detected",
                          .dotted = true},
    [IH_DATA_MISSING] = {"missing", IH_TEXT, "", "",
                         "further marks for a missing reading, such as -9999", .dotted = true},
    [IH_DATA_INTERVAL] = {"interval", IH_NUMBER, "s", "",
                          "between rows, or between the counts in the column 'time'", IH_POSITIVE,
                          .dotted = true},
    [IH_DATA_SKIP] = {"skip", IH_COUNT, "", "0", "lines to pass over at the top of the file",
                      .most = IH_LOG_ROWS, .dotted = true},
    [IH_DATA_SHEET] = {"sheet", IH_TEXT, "", "",
                       "of a workbook, by name or number; else the longest log", .dotted = true},
    [IH_DATA_DAYLIGHT_SAVING] = {"daylight_saving", IH_CHOICE, "", "auto",
                                 "whether to undo the clock's changes of an hour",
                                 .choices = "auto no", .dotted = true},
    [IH_DATA_UNIT] = {"unit", IH_TEXT, "", "",
                      "of the readings, such as F or kW/m2; unit.NAME for one sensor or column",
                      .dotted = true},
    [IH_DATA_JOINED] = {"joined", IH_CHOICE, "", "",
                        "a driving column between its rows; joined.NAME for one; else lines for "
                        "temperatures, and held for heat",
                        .choices = IH_JOINING_CHOICES, .dotted = true},
    [IH_DATA_TOGETHER] = {"together", IH_CHOICE, "", "no",
                          "the files are one run, each with some of its columns",
                          .choices = "no yes"},
    [IH_DATA_CLOCK_OFFSET] = {"clock_offset", IH_NUMBER, "s", "0",
                              "added to a file's times; clock_offset.2 for the second",
                              .dotted = true},
    [IH_DATA_RANGE] = {"range", IH_TEXT, "", "",
                       "the table's cells, such as B5:D200 or B:D; else it is found",
                       .dotted = true},
    [IH_DATA_NAMES] = {"names", IH_TEXT, "", "", "of the columns, in place of a header",
                       .dotted = true},
    [IH_DATA_VARIABLE] = {"variable", IH_TEXT, "", "",
                          "of a MATLAB file: a matrix, a structure, or vectors of one length",
                          .dotted = true},
    [IH_DATA_SENSOR_COLUMN] = {"sensor_column", IH_TEXT, "", "",
                               "the column that names each row's sensor, or none; else it is found",
                               .dotted = true},
    [IH_DATA_AVERAGE] = {"average", IH_COUNT, "", "1", "so many rows become one, their mean",
                         .least = 1, .most = IH_LOG_ROWS, .dotted = true},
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
        .range = values[IH_DATA_RANGE].text,
        .names = values[IH_DATA_NAMES].text,
        .variable = values[IH_DATA_VARIABLE].text,
        .sensor_column = values[IH_DATA_SENSOR_COLUMN].text,
        .average = values[IH_DATA_AVERAGE].count,
    };
}

/* What follows the dot of a key that is for one file, or NULL for any other key. */
static const char *file_number_in(const char *key)
{
    IH_SCRATCH(scratch);
    const size_t stem = strcspn(key, ".");
    const size_t index = ih_keys_find(&ih_data_keys, ih_format(&scratch, "%.*s", (int)stem, key));
    return key[stem] && index >= IH_DATA_CLOCK_OFFSET && index < IH_DATA_KEYS ? key + stem + 1
                                                                              : NULL;
}

static const char *number_of(const ih_entry *file)
{
    const char *dot = strchr(file->key, '.');
    return dot ? dot + 1 : "1";
}

int ih_data_keys_of_file(const ih_case *source, const ih_entry *file, ih_value values[IH_DATA_KEYS],
                         ih_pool *pool, ih_error *error)
{
    ih_case own = ih_case_copy(source, pool);
    for (const ih_entry *entry = NULL; (entry = ih_case_next(source, "data", entry));) {
        const char *number = file_number_in(entry->key);
        ih_entry plain = *entry;
        if (!number || !ih_same(number, number_of(file)))
            continue;
        plain.key = ih_format(pool, "%.*s", (int)(number - 1 - entry->key), entry->key);
        IH_TRY(ih_case_put(&own, plain, pool, error));
    }
    return ih_keys_read(&ih_data_keys, &own, NULL, values, pool, error);
}

/* --data may give fewer files than the case was written for, and `simulate` needs none. */
static bool may_have_file(const ih_case *source, const char *number)
{
    bool own_files = false;
    for (const ih_entry *file = NULL; (file = ih_case_next(source, "data", file));) {
        if (strncmp(file->key, "file", 4) != 0)
            continue;
        if (ih_same(number_of(file), number))
            return true;
        own_files |= strncmp(file->where, "--", 2) != 0;
    }
    return !own_files && *number && strspn(number, "0123456789") == strlen(number);
}

int ih_check_file_numbers(const ih_case *source, ih_error *error)
{
    for (const ih_entry *entry = NULL; (entry = ih_case_next(source, "data", entry));) {
        const char *number = file_number_in(entry->key);
        if (number && !may_have_file(source, number))
            return ih_refuse(error, entry->where,
                             "unknown key '%s' in [data]: there is no file.%s for it", entry->key,
                             number);
    }
    return IH_OK;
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
