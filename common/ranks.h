/* The processes of an MPI launch. Every rank runs the whole program on the same numbers, shares out
 * its costly loops, and leaves the writing to the first. Without `make MPI=1`, or outside a launch,
 * there is one rank. Call these from the main thread. */
#ifndef IH_RANKS_H
#define IH_RANKS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t first, end;
} ih_span;

/* Joins the launch until the process exits. Returns whether there are other ranks. */
bool ih_ranks_join(void);
bool ih_rank_leads(void);
/* This rank's share of `count` tasks. */
ih_span ih_rank_share(size_t count);
/* Gives every rank all `count` rows, of which each has filled its share. */
void ih_ranks_gather(double *rows, size_t count, size_t width);
size_t ih_ranks_sum(size_t value);
/* Gives every rank the first one's bytes. */
void ih_ranks_follow(void *bytes, size_t size);

#endif
