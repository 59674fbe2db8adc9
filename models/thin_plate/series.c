#include "models/thin_plate/thin_plate.h"

#include "common/linalg.h"

#include <math.h>

/* The integral of q(x) cos(wave x), piece by straight piece. */
static void add_transform(const ih_piece *piece, double length, size_t terms, double *transform)
{
    const double half = (piece->to - piece->from) / 2, middle = piece->from + half;
    const double mean = (piece->first + piece->last) / 2, tilt = (piece->last - piece->first) / 2;
    transform[0] += 2 * half * mean;
    for (size_t m = 1; m < terms && (mean != 0 || tilt != 0); m++) {
        const double wave = (double)m * M_PI / length, z = wave * half, sinc = sin(z) / z;
        const double odd = z < 1e-3 ? z / 3 : (sinc - cos(z)) / z;
        transform[m] +=
            2 * half * (mean * cos(wave * middle) * sinc - tilt * sin(wave * middle) * odd);
    }
}

void ih_thin_plate_series(const ih_thin_plate *self, size_t terms, const ih_layout *layout,
                          double *readings)
{
    IH_SCRATCH(scratch);
    double *transform = ih_doubles(&scratch, terms), *growth = ih_doubles(&scratch, terms);
    for (ih_piece piece = {0}; piece.to < self->length;) {
        piece = ih_profile_piece(&self->flux, piece.to, self->length);
        add_transform(&piece, self->length, terms, transform);
    }
    double *shapes = ih_doubles(&scratch, layout->sensors * terms);
    const double capacity = self->rho_cp * self->thickness * self->length;
    for (size_t s = 0; s < layout->sensors; s++)
        for (size_t m = 0; m < terms; m++)
            shapes[s * terms + m] = (m ? 2 : 1) * transform[m] / capacity *
                                    cos((double)m * M_PI * layout->places[s][0] / self->length);
    for (size_t row = 0; row < layout->rows; row++, readings += layout->sensors) {
        const double time = fmax(0, layout->axis[row]);
        for (size_t m = 0; m < terms; m++) {
            const double wave = (double)m * M_PI / self->length;
            const double rate = (self->k * wave * wave + self->h / self->thickness) / self->rho_cp;
            growth[m] = rate * time > 40 ? 1 / rate : rate > 0 ? -expm1(-rate * time) / rate : time;
        }
        ih_apply(layout->sensors, terms, shapes, growth, readings);
        for (size_t s = 0; s < layout->sensors; s++)
            readings[s] += self->ambient;
    }
}
