#include "samplers/methods/slice.h"

#include <math.h>

enum { STEP_LIMIT = 64, SHRINK_LIMIT = 200 };

double ih_slice(double (*log_density)(const void *context, double x), const void *context, double x,
                double width, ih_random *random)
{
    const double level = log_density(context, x) + log(ih_random_uniform(random));
    double left = x - width * ih_random_uniform(random), right = left + width;
    const int leftwards = (int)(STEP_LIMIT * ih_random_uniform(random));
    for (int step = 0; step < leftwards && log_density(context, left) > level; step++)
        left -= width;
    for (int step = leftwards + 1; step < STEP_LIMIT && log_density(context, right) > level; step++)
        right += width;
    for (int attempt = 0; attempt < SHRINK_LIMIT; attempt++) {
        const double candidate = ih_random_between(random, left, right);
        if (log_density(context, candidate) > level)
            return candidate;
        *(candidate < x ? &left : &right) = candidate;
    }
    return x;
}
