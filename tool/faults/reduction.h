/* A linearisation with the unknowns integrated out, and what it says of one explanation: a choice
 * of a size for each fault. The equations are in report/samplers/faults.tex. */
#ifndef IH_REDUCTION_H
#define IH_REDUCTION_H

#include "tool/faults/linearisation.h"

typedef struct {
    const ih_catalogue *catalogue;
    size_t inputs;
    const double *x; /* the centre's */
    /* Given the coefficients b, the unknowns' steps have the mean response[terms] - sum b
     * response[term], and the precision root root'. */
    double *response, *root;
    double *products; /* of what the unknowns leave of each term, and last of the residuals */
    double log_constant, readings;
    bool scaled; /* the noise's size is unknown */
} ih_reduction;

/* `products` are those of ih_add_products, and are overwritten. False if they and the priors leave
 * some unknown undetermined. */
bool ih_reduce(ih_reduction *self, const ih_linearisation *of, double *products,
               double log_determinant, ih_pool *pool);
/* The same, of all the readings. */
bool ih_reduce_all(ih_reduction *self, const ih_linearisation *of, ih_pool *pool);
/* The mean steps of the unknowns, given each term's coefficient. */
void ih_reduction_steps(const ih_reduction *self, const double *coefficients, double *steps);

/* The normal posterior of the coefficients of the faults that are present. */
typedef struct {
    size_t count, *terms;
    double *sds, *root, *half; /* in units of `sds`: precision L L', and mean half / L' */
    double *reciprocals;       /* of the diagonal of L. `root` has the rest, packed row after row */
    bool positive;             /* the last coefficient must be */
    double squares;            /* of the whitened residuals and of the priors, at the mean */
    double log_weight;         /* the evidence times the prior; -inf where it cannot be found */
} ih_explanation;

ih_explanation ih_explanation_make(const ih_catalogue *catalogue, ih_pool *pool);
/* `levels` has one for each fault. */
void ih_explain(ih_explanation *self, const ih_reduction *reduction, const uint8_t *levels);
/* The same, with the reduction of the call before. The work on the faults ahead of the first that
 * has changed is kept. So a fault whose levels are being tried in turn is named as `varied`, and
 * put behind the rest; IH_NONE keeps the catalogue's order. */
void ih_explain_again(ih_explanation *self, const ih_reduction *reduction, const uint8_t *levels,
                      size_t varied);
/* Fills a coefficient for each of the catalogue's terms: a draw, or without `random` the mode. */
void ih_explanation_draw(const ih_explanation *self, size_t terms, ih_random *random,
                         double *coefficients);
/* Of one unknown's step, over the coefficients. */
double ih_variance_of_move(const ih_explanation *self, const ih_reduction *reduction, size_t input);
/* The same, over the noise too. */
double ih_explanation_variance(const ih_explanation *self, const ih_reduction *reduction,
                               size_t input);
/* The misfit that an explanation leaves in each shape of the unnamed discrepancies, over the
 * noise's variance. It is 1 where chance accounts for it, or where a wrong response is not allowed
 * for. */
double ih_excess(const ih_reduction *reduction, const uint8_t *named);

#endif
