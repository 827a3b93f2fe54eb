#include "sample.h"

#include <assert.h>
#include <stdio.h>

struct bfsens_handle {
#ifdef LARGER_HANDLE
  double more;
#endif
  bfsens_index count;
};

bfsens_index bfsens_count(const bfsens_handle *handle, bfsens_kind kind) {
#ifdef ASSERTS
  assert(handle);
#endif
#ifdef PRINTS
  printf("counting\n");
#endif
  return kind == BFSENS_FIRST ? handle->count : 0;
}

#ifndef LOST_FUNCTION
int bfsens_visit(bfsens_visit_fn visit) {
  return visit(1);
}
#endif

#if defined(NEW_FUNCTION) || defined(UNDECLARED_FUNCTION)
int bfsens_new(void) {
  return 0;
}
#endif

#ifdef EXPORTED_DATA
int bfsens_data;
#endif

#ifdef BARE_NAME
int counter;
#endif
