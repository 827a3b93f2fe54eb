/** @file
 * Studies: whole analyses, with the defaults and the checks of the command, and their results as data.
 *
 *     bfsens_study_create(context, "optimize", &study);
 *     bfsens_study_set(study, "wall", "upper");
 *     bfsens_study_set_number(study, "beta", 0.6);
 *     bfsens_study_run(study);
 *     bfsens_study_number(study, "results/0/mean_shift");
 *
 * A study has the name of a command, its settings are that command's options, and its results are the
 * document that the command prints with `--json`. A **path** leads into that document by keys and indices
 * between slashes.
 */
#ifndef BFSENS_STUDY_H
#define BFSENS_STUDY_H

#include "nonlinear.h"
#include "optimize.h"

#ifdef __cplusplus
extern "C" {
#endif

/** One analysis of one flow or of a list of flows: its settings and, once it has run, its results. */
typedef struct bfsens_study bfsens_study;

#ifdef __cplusplus
}
#endif

#endif
