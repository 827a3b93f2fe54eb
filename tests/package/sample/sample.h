/* A library in miniature, on which test_checks.sh tries the checks. Each macro makes one change to it. */
#ifndef SAMPLE_H
#define SAMPLE_H

#include <stdint.h>

#ifdef NARROWER_INDEX
typedef int32_t bfsens_index;
#else
typedef int64_t bfsens_index;
#endif

typedef enum bfsens_kind {
  BFSENS_FIRST,
#ifdef RENUMBERED_ENUM
  BFSENS_BETWEEN,
#endif
  BFSENS_SECOND,
#ifdef LONGER_ENUM
  BFSENS_THIRD,
#endif
} bfsens_kind;

#ifdef OTHER_CALLBACK
typedef int (*bfsens_visit_fn)(float value);
#else
typedef int (*bfsens_visit_fn)(double value);
#endif

#ifdef OTHER_HANDLE
#define bfsens_handle bfsens_other
#endif
typedef struct bfsens_handle bfsens_handle;

#ifdef OPEN_STRUCT
typedef struct bfsens_open {
  int member;
} bfsens_open;
#endif

bfsens_index bfsens_count(const bfsens_handle *handle, bfsens_kind kind);
int bfsens_visit(bfsens_visit_fn visit);

#ifdef NEW_FUNCTION
int bfsens_new(void);
#endif

#endif
