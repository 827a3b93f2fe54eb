/* bfsens modes --onset: the threshold of instability. */
#include "commands/view.h"

static const table tables[] = {{.name = "results",
                                .title = "Onset of instability",
                                .columns = (const column[]){{"critical_re", .traits = 0},
                                                            {"critical_viscosity", .traits = 0},
                                                            {"beta", .digits = 4},
                                                            {"frequency", .traits = 0},
                                                            {0}}},
                               {0}};

const view onset_view = {.name = "onset", .tables = tables};
