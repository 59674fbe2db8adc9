#include "models/layers/curve.h"

#include <math.h>

double ih_layers_end(const ih_layers *self)
{
    double end = self->inner_radius;
    for (size_t l = 0; l < self->layer_count; l++)
        end += self->layers[l].thickness;
    return end;
}

bool ih_layers_linear(const ih_layers *self)
{
    for (size_t l = 0; l < self->layer_count; l++)
        if (!ih_profile_level(&self->layers[l].k) || !ih_profile_level(&self->layers[l].rho_cp))
            return false;
    for (size_t f = 0; f < 2; f++) {
        const ih_face *face = &self->faces[f];
        if (!face->held && (face->emissivity > 0 || !ih_profile_level(&face->h)))
            return false;
    }
    return true;
}

static bool ever_positive(const ih_profile *profile)
{
    for (size_t i = 0; i < profile->count; i++)
        if (profile->y[i] > 0)
            return isfinite(profile->y[i]);
    return false;
}

static int check_layer(const ih_layers *self, size_t l, ih_error *error)
{
    const ih_layer *layer = &self->layers[l];
    if (!(layer->thickness > 0 && isfinite(layer->thickness)))
        return ih_refuse(error, NULL, "the thickness of layer %zu must be positive", l + 1);
    if (layer->thickness < 1e-10 * ih_layers_end(self))
        return ih_refuse(error, NULL,
                         "layer %zu is under 1e-10 of the body; make it a contact resistance",
                         l + 1);
    if (!ever_positive(&layer->k))
        return ih_refuse(error, NULL, "the k of layer %zu must be positive", l + 1);
    if (!ever_positive(&layer->rho_cp))
        return ih_refuse(error, NULL, "the rho_cp of layer %zu must be positive", l + 1);
    if (l > 0 && !(layer->contact >= 0 && isfinite(layer->contact)))
        return ih_refuse(error, NULL,
                         "the contact resistance before layer %zu must not be negative", l + 1);
    return IH_OK;
}

static bool sheds_heat(const ih_face *face)
{
    return face->held || face->emissivity > 0 || ever_positive(&face->h);
}

static int check_face(const ih_layers *self, size_t f, ih_error *error)
{
    static const char *const names[2][2] = {{"front", "back"}, {"inner", "outer"}};
    const ih_face *face = &self->faces[f];
    const char *name = names[self->shape != IH_PLANE][f];
    if (!(face->emissivity >= 0 && face->emissivity <= 1))
        return ih_refuse(error, NULL, "the %s face's emissivity must be from 0 to 1", name);
    if (face->h.count > 0 && ih_profile_level(&face->h) && !(face->h.y[0] >= 0))
        return ih_refuse(error, NULL, "the %s face's h must not be negative", name);
    if (f == 0 && self->shape != IH_PLANE && self->inner_radius == 0 &&
        (sheds_heat(face) || face->flux.count > 0))
        return ih_refuse(error, NULL, "a solid body has no inner face; give it an inner radius");
    return IH_OK;
}

static int check_log(const ih_layers *self, const ih_layers_log *log, ih_error *error)
{
    const double end = ih_layers_end(self), slack = 1e-9 * end;
    for (size_t s = 0; s < log->sensor_count; s++) {
        const double place = log->sensors[s].place;
        if (!(place >= self->inner_radius - slack && place <= end + slack))
            return ih_refuse(error, NULL, "sensor %zu, at %g, is outside the body (%g to %g)",
                             s + 1, place, self->inner_radius, end);
    }
    if (log->rows > 0 && !(log->times[0] >= 0 && isfinite(log->times[log->rows - 1])))
        return ih_refuse(error, NULL, "times must be finite, and none before 0");
    return IH_OK;
}

int ih_layers_check(const ih_layers *self, const ih_layers_log *log, ih_error *error)
{
    if (self->layer_count < 1 || self->layer_count > IH_LAYER_LIMIT)
        return ih_refuse(error, NULL, "a body has 1 to %d layers", IH_LAYER_LIMIT);
    if (self->refinement < 0 || self->refinement > IH_REFINEMENT_LIMIT)
        return ih_refuse(error, NULL, "the refinement must be from 0 to %d", IH_REFINEMENT_LIMIT);
    if (!(self->inner_radius >= 0) || (self->shape == IH_PLANE && self->inner_radius > 0))
        return ih_refuse(error, NULL,
                         "an inner radius needs a round body, and must not be negative");
    if (!(self->side_loss >= 0))
        return ih_refuse(error, NULL, "the side loss must not be negative");
    for (size_t l = 0; l < self->layer_count; l++)
        IH_TRY(check_layer(self, l, error));
    for (size_t f = 0; f < 2; f++)
        IH_TRY(check_face(self, f, error));
    if (self->steady && self->side_loss == 0 && !sheds_heat(&self->faces[0]) &&
        !sheds_heat(&self->faces[1]))
        return ih_refuse(error, NULL,
                         "a steady start needs a held face, convection, radiation or side loss");
    return check_log(self, log, error);
}
