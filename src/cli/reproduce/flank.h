/* The base flow for the paper's deformation at a finite amplitude. */
#ifndef BFSENS_CLI_REPRODUCE_FLANK_H
#define BFSENS_CLI_REPRODUCE_FLANK_H

#include "flank_mesh.h"
#include "paper.h"

/* The paper's deformation on that mesh, as settings. */
#define FLANK_DEFORMATION PAPER_DEFORMATION " filter=-0.02,500"

/* The flow at Re = 500 at an order, on a mesh that is also written to the report's folder as flank.msh. */
bfsens_status flank_solve(const paper *s, int order, step_case *step);

/* The lower of the two orders at which 3D flows are solved: one below the report's, if there is one. */
int flank_order(const paper *s);

#endif
