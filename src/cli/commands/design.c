/* bfsens design: the best control in the nonlinear flow, beside the small-amplitude optimum. */
#include "commands/view.h"
#include "show/control_plot.h"

static const table tables[] = {
    {.name = "results",
     .title = "Mean change of the objective under the design, and under the small-amplitude optimum",
     .columns = (const column[]){RESULT_COLUMNS,
                                 {"amplitude", .traits = 0},
                                 {"mean_change", .traits = 0},
                                 {"linear_design_change", .traits = COLUMN_ALWAYS},
                                 {"improvement", .digits = 3},
                                 {"predicted_change", .traits = COLUMN_CSV_ONLY},
                                 {"iterations", .traits = 0},
                                 {"gradient_norm", .digits = 2},
                                 {"harmonics", .traits = 0},
                                 {"tail", .traits = COLUMN_CSV_ONLY},
                                 {"stable", .traits = COLUMN_ALWAYS},
                                 {0}}},
    {.name = "checks",
     .title = "The same two controls with more harmonics, and at the next order",
     .needs = "next_order",
     .columns = (const column[]){RESULT_COLUMNS,
                                 {"amplitude", .traits = 0},
                                 {"harmonics", "more_harmonics/harmonics", .traits = 0},
                                 {"design", "more_harmonics/mean_change", .traits = COLUMN_ALWAYS},
                                 {"linear_design", "more_harmonics/linear_design_change", .traits = 0},
                                 {"order", "next_order/order", .traits = 0},
                                 {"design_at_order", "next_order/mean_change", .traits = COLUMN_ALWAYS},
                                 {"linear_design_at_order", "next_order/linear_design_change", .traits = 0},
                                 {0}}},
    {0}};

const view design_view = {.name = "design",
                          .tables = tables,
                          .figure_label = "largest mean change",
                          .search_label = "predicted mean shift"};
