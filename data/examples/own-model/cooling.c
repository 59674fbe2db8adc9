/* A body cools towards the room: T = room + rise exp(-t / tau). The readings are simulated, every
 * 30 s, with room = 20, rise = 60, tau = 120 and noise of sd 0.3. */
#include <invheat.h>

#include <math.h>
#include <stdio.h>

enum { ROWS = 12 };
static const double observed[ROWS] = {80.10, 66.97, 56.49, 47.95, 42.34, 37.32,
                                      33.23, 30.60, 28.23, 26.41, 24.93, 24.00};

static int cooling(void *context, const double *unknowns, double *readings)
{
    (void)context;
    const double room = unknowns[0], rise = unknowns[1], tau = unknowns[2];
    for (int row = 0; row < ROWS; row++)
        readings[row] = room + rise * exp(-30 * row / tau);
    return 0;
}

int main(void)
{
    invheat *fit = invheat_new(cooling, NULL, ROWS, 1, observed);
    invheat_unknown(fit, "room", 1, 25, "uniform 0 40");
    invheat_unknown(fit, "rise", 1, 50, "uniform 0 200");
    invheat_unknown(fit, "tau", 1, 100, "loguniform 1 10000");
    invheat_set(fit, "noise.sigma=0.3");
    const int status = invheat_run(fit);
    if (status == INVHEAT_OK)
        printf("tau = %.1f +- %.1f s\n", invheat_summary(fit, "tau", "mean"),
               invheat_summary(fit, "tau", "sd"));
    else
        fprintf(stderr, "%s\n", invheat_message(fit));
    invheat_free(fit);
    return status;
}
