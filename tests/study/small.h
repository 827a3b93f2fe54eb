/* Studies of a step that is small enough to solve many times over. */
#ifndef TESTS_STUDY_SMALL_H
#define TESTS_STUDY_SMALL_H

#include "support/check.h"

#include <string.h>

#define SMALL_STEP "re=50 order=2 refine=0.3 inlet-length=2 outlet-length=10 "

/* Gives the settings NAME=VALUE that stand between spaces. */
static inline bfsens_status set_all(bfsens_study *study, const char *settings) {
  char words[512];
  char *rest = NULL;
  (void)snprintf(words, sizeof words, "%s", settings);
  for (const char *name = strtok_r(words, "=", &rest); name; name = strtok_r(NULL, "=", &rest))
    BFS_TRY(bfsens_study_set(study, name, strtok_r(NULL, " ", &rest)));
  return BFSENS_OK;
}

static inline bfsens_study *study_of(sandbox *box, const char *kind, const char *settings) {
  MAKE(study, study, bfsens_study_create, box->context, kind);
  OK(set_all(study, settings));
  return study;
}

static inline bfsens_study *run_of(sandbox *box, const char *kind, const char *settings) {
  bfsens_study *study = study_of(box, kind, settings);
  OK(bfsens_study_run(study));
  return study;
}

#endif
