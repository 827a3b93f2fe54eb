/* What the main figure of a study is. */
#ifndef BFS_STUDY_QUESTION_H
#define BFS_STUDY_QUESTION_H

#include "study/analysis.h"
#include "study/answer.h"

/* A question with its answer, and what its callbacks need. It must stay where it is. */
typedef struct bfs_inquiry {
  bfs_question question;
  bfs_answer *answer; /* counted. For an onset, its flow is that at the critical viscosity */
  const bfs_subject *subject;
  const bfs_analysis *analysis;
} bfs_inquiry;

void bfs_inquiry_end(bfs_inquiry *inquiry);

/* Declares an inquiry that ends with its block. */
#define BFS_INQUIRY(name) __attribute__((cleanup(bfs_inquiry_end))) bfs_inquiry name = {0}

/* Poses the question of one result of a subject, and answers it on the subject's own flow, from that result
 * where it can. Call this between two bfs_run_mute(). */
bfsens_status bfs_inquiry_begin(bfs_inquiry *inquiry, const bfs_subject *s, const bfs_analysis *a,
                                const bfs_record *result);

/* What the value of the first figure is. That of an onset is not what its error is about. */
const char *bfs_inquiry_value_name(const bfs_inquiry *inquiry);

/* Whether the study is of a finite amplitude, so that its question is that of its prediction. */
bool bfs_asks_for_prediction(const bfs_settings *o);

#endif
