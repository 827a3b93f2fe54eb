/* What a simulation keeps as it goes: its history, its checkpoint and its snapshots. */
#ifndef BFS_STUDY_ANALYSES_TIMELINE_H
#define BFS_STUDY_ANALYSES_TIMELINE_H

#include "study/subject.h"

typedef struct bfs_timeline {
  bfs_subject *subject;
  bfsens_simulation *simulation;
  double beta;
  double time_step; /* 0 until it is chosen, as are the harmonics */
  int harmonics, probes, wavenumbers;
  bfs_record *history; /* after each step, if there is a folder: "mean_change" and "energy" */
  const char *path;    /* of the checkpoint, less its extension; NULL if there can be none */
} bfs_timeline;

/* Reads the history of an earlier run, with its time step and harmonics, if there is a checkpoint. */
bfsens_status bfs_timeline_find_checkpoint(bfs_timeline *t);
bfsens_status bfs_timeline_restore(bfs_timeline *t);
bfsens_status bfs_timeline_save(const bfs_timeline *t);

/* Sets "mean_change" and "energy" to their present values. */
bfsens_status bfs_timeline_measure(const bfs_timeline *t, bfs_record *entry);

/* Writes the 3D field if this step is one of --snapshot-interval. */
bfsens_status bfs_timeline_snapshot(const bfs_timeline *t);

/* Keeps the simulation and shows its history, and writes the last 3D field if that is asked for. */
bfsens_status bfs_timeline_show(const bfs_timeline *t);

#endif
