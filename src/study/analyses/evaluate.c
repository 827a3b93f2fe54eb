/* The study `evaluate`: the effect of a given control. */
#include "study/analyses/response.h"
#include "study/control.h"

const bfs_analysis bfs_evaluate_analysis = {.name = "evaluate",
                                            .prepare = bfs_subject_prepare_tensor,
                                            .point = bfs_evaluate_point,
                                            .figure = "_headline",
                                            .estimated = bfs_response_figures,
                                            .factorizations = 2};
