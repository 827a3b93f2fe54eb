#include "operator/record.h"

#include <math.h>

static const double round_off = 1e-12;

/* A list, in the pool of its flow. */
typedef struct bfs_stability_record {
  bfs_examination examination;
  struct bfs_stability_record *next;
} bfs_stability_record;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

bool bfs_same_beta(double first, double second) {
  return fabs(first - second) <= round_off * first;
}

static bfs_stability_record *find(const bfsens_flow *flow, const bfs_examination *like) {
  bfs_stability_record *record = flow->examined;
  while (record && !(bfs_same_beta(record->examination.beta, like->beta) &&
                     record->examination.parity == like->parity && record->examination.look == like->look))
    record = record->next;
  return record;
}

bool bfs_record_recall(const bfsens_flow *flow, bfs_examination *examination) {
  pthread_mutex_lock(&lock);
  const bfs_stability_record *record = find(flow, examination);
  if (record)
    *examination = record->examination;
  pthread_mutex_unlock(&lock);
  return record != NULL;
}

bfsens_status bfs_record_keep(const bfsens_flow *flow, const bfs_examination *examination) {
  BFS_AUTO bfsens_flow *keeper = bfs_retain(flow); /* the record is no part of the flow's value */
  pthread_mutex_lock(&lock);
  bfs_stability_record *record = find(flow, examination);
  if (!record && (record = BFS_NEW(&keeper->base.pool, bfs_stability_record, 1))) {
    record->next = keeper->examined;
    keeper->examined = record;
  }
  if (record)
    record->examination = *examination;
  const bfsens_status status = bfs_pool_check(&keeper->base.pool);
  pthread_mutex_unlock(&lock);
  return status;
}
