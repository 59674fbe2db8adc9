/* The ways in which an experiment may depart from its case. Each fault adds a few columns to the
 * readings, with normal coefficients whose sd is itself unknown, and is most likely zero. */
#ifndef IH_CATALOGUE_H
#define IH_CATALOGUE_H

#include "tool/problem/problem.h"

typedef enum {
    IH_TOLERANCES, /* the facts, in their stated sds; never absent */
    IH_RESPONSE,   /* the three unnamed discrepancies */
    IH_NONLINEARITY,
    IH_WANDER,
    IH_COMMON_DRIFT,
    IH_OWN_OFFSET, /* the four of one sensor */
    IH_OWN_DRIFT,
    IH_OWN_GAIN,
    IH_OWN_PLACE,
    IH_DRIVE_NOISE, /* which the body never felt */
    IH_JOINING,     /* the two that the fit itself brings */
    IH_BETWEEN_NODES,
    IH_DELAY,
    IH_LAGGING, /* these two exclude each other, and share the last column, which is positive */
    IH_AVERAGING,
    IH_FAULT_KINDS
} ih_fault_kind;

enum { IH_MOST_SIZES = 7, IH_LAG_SHAPES = 7, IH_WANDER_SHAPES = 10 };

/* A fault's sd is `smallest` times a whole power of `ratio`, with these chances; or else zero. */
typedef struct {
    double smallest, ratio, chances[IH_MOST_SIZES];
} ih_fault_prior;

/* One sensor's part of a column, as a function of the row. shapes.c has their equations. */
enum {
    IH_RESIDUAL_SHAPE,
    IH_LEVEL_SHAPE,
    IH_RAMP_SHAPE,
    IH_SIGNAL_SHAPE,
    IH_SQUARE_SHAPE,
    IH_LAGGED_SQUARE_SHAPE,
    IH_LOSS_SHAPE,
    IH_FIRST_LAG_SHAPE,
    IH_FIRST_WANDER_SHAPE = IH_FIRST_LAG_SHAPE + IH_LAG_SHAPES,
    IH_FIRST_SOLVED_SHAPE = IH_FIRST_WANDER_SHAPE + IH_WANDER_SHAPES
};

/* A column: one shape, with a weight for each sensor. */
typedef struct {
    size_t shape;
    const double *weights;
} ih_term;

typedef struct {
    ih_fault_kind kind;
    size_t subject; /* its sensor, or for IH_BETWEEN_NODES its unknown */
    size_t first, count;
    size_t levels; /* level 0 is absence */
    double sds[1 + IH_MOST_SIZES], log_chances[1 + IH_MOST_SIZES];
    size_t solved; /* its first solved shape, counted from IH_FIRST_SOLVED_SHAPE */
    double unit;   /* of a single column's coefficient: in s, m or the reading's unit */
    /* IH_BETWEEN_NODES: for each column, how far it lifts the middle of each interval. */
    const double *bulges;
} ih_fault;

typedef struct {
    ih_fault *faults;
    size_t count;
    ih_term *terms;
    size_t term_count, solved_count;
    double response_time, duration;
    /* Of each sensor: the largest signal among those of its kind, in the rows that are fitted and
     * in all of them. */
    double *ranges, *whole_ranges;
} ih_catalogue;

/* For a fit whose best point x predicts `predicted`. Unless `faulty`, it holds only the facts. */
ih_catalogue ih_catalogue_make(const ih_problem *problem, const double *x, const double *observed,
                               const double *predicted, bool faulty, ih_pool *pool);
/* The first of that kind, or NULL. */
const ih_fault *ih_catalogue_find(const ih_catalogue *self, ih_fault_kind kind);

static inline bool ih_is_of_one_sensor(ih_fault_kind kind)
{
    return kind >= IH_OWN_OFFSET && kind <= IH_OWN_PLACE;
}

static inline bool ih_is_unnamed(const ih_fault *fault)
{
    return fault->kind >= IH_RESPONSE && fault->kind <= IH_WANDER;
}

/* The model itself can hold such a fault; any other is taken off the readings. */
static inline bool ih_is_solved_for(const ih_fault *fault)
{
    return fault->kind == IH_TOLERANCES || fault->kind >= IH_DELAY;
}

#endif
