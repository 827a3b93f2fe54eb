/* Runs the study, draws what it shows on the way, and prints and writes its results. */
#ifndef BFSENS_CLI_SHOW_SHOW_H
#define BFSENS_CLI_SHOW_SHOW_H

#include "job.h"

/* After a failure, it prints the results that were finished. */
bfsens_status show_study(job *j);

#endif
