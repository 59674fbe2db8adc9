#include "tests/support/test.h"

#include "common/progress.h"

TEST(what_is_left_follows_the_pace_of_the_present_task)
{
    ih_meter meter = ih_meter_start();
    ih_meter_record(&meter, "first", 0.9, 100);
    ih_meter_record(&meter, "second", 0.1, 200);
    EXPECT(isnan(ih_meter_left(&meter, 200)));
    ih_meter_record(&meter, "second", 0.3, 210);
    EXPECT_NEAR(ih_meter_left(&meter, 215), 30, 1e-9);
    ih_meter_record(&meter, "third", -1, 220);
    EXPECT(isnan(ih_meter_left(&meter, 221)));
}
