/* The parts of the report, each in a file of its own. Each computes, draws its figures and records its
 * numbers. */
#ifndef BFSENS_CLI_REPRODUCE_PARTS_H
#define BFSENS_CLI_REPRODUCE_PARTS_H

#include "paper.h"

bfsens_status paper_summary(paper *s);
bfsens_status paper_base_flow(paper *s);
bfsens_status paper_stability(paper *s);
bfsens_status paper_controls(paper *s);
bfsens_status paper_comparison(paper *s);
bfsens_status paper_reynolds(paper *s);
bfsens_status paper_amplitudes(paper *s);
bfsens_status paper_unsteady(paper *s);
bfsens_status paper_onsets(paper *s);
bfsens_status paper_designs(paper *s);

#endif
