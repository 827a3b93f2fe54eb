/* bfsens reproduce: the study of Yim, Shukla, Gallaire and Boujo (arXiv:1907.01774), computed afresh. */
#ifndef BFSENS_CLI_REPRODUCE_REPRODUCE_H
#define BFSENS_CLI_REPRODUCE_REPRODUCE_H

#include "job.h"

/* Writes report.html, which needs no other file, and each of its figures as SVG, PNG and CSV. Prints our
 * numbers beside the paper's. */
bfsens_status reproduce_command(job *j);

#endif
