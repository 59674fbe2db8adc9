/* Logarithms bend a ridge along which two resistances keep their sum. A power of each coordinate,
 * chosen so that a chain's states look most Gaussian (Box and Cox 1964), makes it straight again.
 */
#ifndef IH_STRAIGHTEN_H
#define IH_STRAIGHTEN_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

/* Of a coordinate that is a logarithm, u: z = (exp(power (u - centre)) - 1) / power. With a power
 * of 0, z is u. */
typedef struct {
    double power, centre;
} ih_bend;

static inline double ih_bend_apply(ih_bend self, double u)
{
    return self.power == 0 ? u : expm1(self.power * (u - self.centre)) / self.power;
}

/* Not finite for a z that no u gives. */
static inline double ih_bend_undo(ih_bend self, double z)
{
    return self.power == 0 ? z : self.centre + log1p(self.power * z) / self.power;
}

/* Of du / dz. */
static inline double ih_bend_log_slope(ih_bend self, double u)
{
    return -self.power * (u - self.centre);
}

/* Chooses the bends of the marked coordinates anew, from `count` states of n, and converts the
 * states. False if none has changed. */
bool ih_straighten(size_t n, const bool *marked, ih_bend *bends, size_t count, double *states);

#endif
