/* The main figure of a study as a question that can be put to any discretisation of its flow, and the answer
 * of one of them. */
#ifndef BFS_STUDY_ANSWER_H
#define BFS_STUDY_ANSWER_H

#include "operator/modes.h"

#include <bfsens/optimize.h>

typedef enum bfs_question_kind {
  BFS_ASK_FLOW,     /* the objectives, or without any the velocity itself */
  BFS_ASK_RESPONSE, /* X2mean with the wall term, for a given control; for a 2D one also X1 */
  BFS_ASK_OPTIMUM,  /* the same for the optimal control */
  BFS_ASK_SLOPE,    /* the first-order effect of the optimal 2D control */
  BFS_ASK_MODE,     /* a growth rate and its frequency */
  BFS_ASK_GAIN,
  BFS_ASK_OTHER /* a figure that a callback computes, whose error is sought where that of the flow is */
} bfs_question_kind;

enum { BFS_MAX_FIGURES = 2 };

typedef struct bfs_answer bfs_answer;

typedef struct bfs_question {
  bfs_question_kind kind;
  const char *names[BFS_MAX_FIGURES]; /* of the figures, as a message calls them */
  double beta, omega;
  bfsens_parity parity;
  bfsens_goal goal;
  double complex eigenvalue; /* near which the mode is first sought */
  double growth_scale;       /* if positive, what the error of the growth rate is compared with */

  /* Sets the answer's control and vector. Making them afresh shows what a coarse wall loses of a profile. */
  bfsens_status (*make_control)(void *data, bfs_answer *answer);
  bfsens_status (*compute)(void *data, const bfsens_flow *flow, double *value); /* for BFS_ASK_OTHER */
  void *data;
} bfs_question;

typedef struct bfs_scaled_figure {
  double value;
  double scale; /* what its error is compared with: its size, unless that nearly vanishes. NaN if the value
                   was only recalled */
} bfs_scaled_figure;

/* A counted object. Its pool holds the handles; those that its question does not need are NULL. */
struct bfs_answer {
  bfs_object base;
  const bfsens_flow *flow;
  const bfsens_objective *objectives[BFS_MAX_FIGURES];
  const bfsens_control *control;
  double *vector;

  int figure_count; /* 0 until they are computed */
  bfs_scaled_figure figures[BFS_MAX_FIGURES];
  bfsens_response *response;
  bfsens_modes *modes;
  bfsens_index mode;
  bfsens_gain *gain;
};

/* An answer that holds only its flow. */
bfsens_status bfs_answer_create(const bfsens_flow *flow, bfs_answer **answer);

/* Computes the figures of an answer whose objectives and control are set. `like` is the answer of another
 * flow, whose mode this one must find again, or NULL. */
bfsens_status bfs_answer_compute(const bfs_question *question, const bfs_answer *like, bfs_answer *answer);

/* The answer of another flow. */
bfsens_status bfs_answer_again(const bfs_question *question, const bfs_answer *like, const bfsens_flow *flow,
                               bfs_answer **answer);

/* How much a figure changes from one answer to another. */
bfsens_status bfs_answer_change(const bfs_question *question, const bfs_answer *from, const bfs_answer *to,
                                int figure, double *change);

#endif
