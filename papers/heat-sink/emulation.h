/* The emulated posterior of one experiment, made once and then given any noise draw cheaply. */
#ifndef HEAT_SINK_EMULATION_H
#define HEAT_SINK_EMULATION_H

#include "models/heat_sink/heat_sink.h"
#include "study/paper/trial.h"

/* What the other patterns hold counts towards the emulator's error. */
enum { PATTERNS = 16 };

/* One polynomial's readings, in noise sds: its constant term plus a few orthonormal patterns. */
typedef struct {
    const ih_polynomial *polynomial;
    double *patterns;   /* PATTERNS x readings; any that are not needed are zero */
    double *amplitudes; /* terms x PATTERNS */
} compression;

typedef struct {
    const ih_problem *problem;
    ih_prior prior;     /* the problem's, with a quicker test that h_i is positive */
    ih_heat_sink plate; /* with no h_i... */
    double per_unknown[IH_HEAT_SINK_TERMS][IH_HEAT_SINK_TERMS]; /* ...and what each adds to it */
    ih_emulator *emulator; /* NULL when the likelihood is deleted */
    compression rough, fine;
} emulation;

/* `forward` has the noise-free readings as its observed ones, and h_e as its last unknown. */
const emulation *emulation_make(ih_study *study, const ih_problem *problem,
                                const ih_forward *forward);
/* Gives the trial the likelihood of these readings, unless that is deleted. */
void emulation_aim(const emulation *self, ih_trial *trial, const double *readings);
/* The plate with the h_i of these unknowns. */
ih_heat_sink emulation_plate(const emulation *self, const double *x);
/* Holds the draws of every tenth trial against the solver. */
void emulation_test(const emulation *self, ih_trial *trial, const ih_draws *draws);
/* After the trials: records the check emulated-well. */
void emulation_check(const emulation *self, ih_study *study);

#endif
