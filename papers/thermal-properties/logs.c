/* Writes one simulated run without noise, in the form of a measured log. Input: the case. */
#include "papers/thermal-properties/sample.h"

int main(int argc, char **argv)
{
    ih_study *study = ih_study_begin(argc, argv);
    const run exact = exact_run(ih_study_case(study, 0), &study->pool);
    FILE *log = ih_study_table(study, "01", "# simulated\ntime_s,T1,T2,q");
    for (size_t row = 0; row < exact.layout.rows; row++)
        IH_CSV_ROW(log, exact.layout.axis[row], exact.rises[SENSORS * row],
                   exact.rises[SENSORS * row + 1], flux_level(&exact.block, &exact.layout, row));
    ih_study_number(study, "rows", (double)exact.layout.rows);
    return ih_study_end(study);
}
