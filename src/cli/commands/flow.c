/* bfsens flow. Every command prints its base flow, so this one only sums up a list of them. */
#include "commands/view.h"

static const table tables[] = {
    {.name = "results",
     .title = "Summary",
     .columns =
         (const column[]){RESULT_COLUMNS, {"reattachment", .digits = 8}, {"objective", .digits = 8}, {0}}},
    {0}};

const view flow_view = {.name = "flow", .tables = tables};
