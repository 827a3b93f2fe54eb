/* One run of a study: its document, its warnings, its progress, and whom it tells of them.
 *
 * The run listens to its context, so a warning is given with bfs_warn(), as anywhere in the library. */
#ifndef BFS_STUDY_RUN_H
#define BFS_STUDY_RUN_H

#include "study/files.h"
#include "study/record.h"
#include "study/settings/settings.h"

/* The processes that run a study together; see bfsens_study_set_group(). */
typedef struct bfs_group {
  int rank, size;
  bool spread;
  bfsens_share_fn share;
  void *data;
} bfs_group;

/* What a run changes on its context, and puts back at its end. */
typedef struct bfs_host {
  bfsens_log_fn log;
  bfsens_progress_fn progress;
  void *log_data, *progress_data;
  int threads;
  double memory_budget, newton_tolerance, optimum_tolerance;
  bfsens_stability_check stability_check;
} bfs_host;

typedef struct bfs_run {
  bfsens_context *context;
  const bfs_settings *settings;
  const bfs_files *files;
  bfs_group group;
  bfsens_observer_fn observer;
  void *observer_data;
  bfs_host host;

  bfs_store store;
  bfs_record *document, *warnings;
  const char *warning_prefix; /* names the flow, where there are several */
  int muted;                  /* see bfs_run_mute() */
  bool active, observing;
  bool has_saved; /* work that a later run can take up */

  /* A control that cannot be made again from the settings, and its profile if it has one. Other flows get a
   * copy. */
  const bfsens_control *original_control;
  const double *original_vector;
  int original_harmonics;

  char part[BFS_MESSAGE_SIZE / 8]; /* see bfs_run_part() */
  double part_from, part_middle;
} bfs_run;

/* Takes over the context's callbacks and applies the settings of its threads, memory and tolerances, until
 * bfs_run_leave().
 */
void bfs_run_enter(bfs_run *run);
void bfs_run_leave(bfs_run *run);

/* Drops the warnings and the notes of work that only repeats earlier work. Each call with true is ended by
 * one with false. */
void bfs_run_mute(bfs_run *run, bool muted);

/* Keeps and logs a warning as it is, without the prefix, unless the run already has it. */
void bfs_run_keep_warning(bfs_run *run, const char *text);

/* Tells the observer of something that is no warning. It is dropped inside a parallel task. */
void bfs_run_note(bfs_run *run, const char *format, ...) BFS_PRINTF(2);

bfsens_status bfs_run_tell(bfs_run *run, bfsens_event event);

/* Says that what follows is the part from `from` to `to` of a longer job, so that progress is reported as
 * that of the job. What follows a colon in the label may change from part to part. Fails if the user has
 * asked to stop. */
bfsens_status bfs_run_part(bfs_run *run, double from, double to, const char *format, ...) BFS_PRINTF(4);

/* Returns to reporting single stages. */
void bfs_run_end_parts(bfs_run *run);

/* Gives every process the record of the process `root`, which may be NULL. */
bfsens_status bfs_run_share(bfs_run *run, int root, bfs_record **r);

#endif
