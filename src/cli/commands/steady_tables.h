/* The tables that --departure, --bloch, --onset and --probe add to a study of a steady 3D flow. */
#ifndef BFSENS_CLI_COMMANDS_STEADY_TABLES_H
#define BFSENS_CLI_COMMANDS_STEADY_TABLES_H

#include "show/flow_tables.h"

#define STEADY_TABLES                                                                                        \
  {.name = "departure",                                                                                      \
   .title = "Amplitude at which the prediction is off by this fraction",                                     \
   .needs = "departure_amplitude",                                                                           \
   .columns = (const column[]){RESULT_COLUMNS,                                                               \
                               {"fraction", "departure_fraction", .traits = 0},                              \
                               {"departure_amplitude", .digits = 3},                                         \
                               {0}}},                                                                        \
      {.name = "bloch",                                                                                      \
       .title = "Eigenvalues of the controlled flow, and the verdict on their family",                       \
       .rows = "bloch",                                                                                      \
       .columns = (const column[]){RESULT_COLUMNS,                                                           \
                                   {"amplitude", .traits = 0},                                               \
                                   {"family", "*/family", .traits = 0},                                      \
                                   {"growth", "*/growth", .traits = 0},                                      \
                                   {"frequency", "*/frequency", .traits = 0},                                \
                                   {"verdict", "*/verdict", .traits = 0},                                    \
                                   {0}}},                                                                    \
      {.name = "onsets",                                                                                     \
       .title = "Amplitude at which the controlled flow turns unstable, and the verdict up to the largest",  \
       .rows = "onsets",                                                                                     \
       .columns = (const column[]){RESULT_COLUMNS,                                                           \
                                   {"family", "*/family", .traits = 0},                                      \
                                   {"amplitude", "*/amplitude", 4, COLUMN_ALWAYS},                           \
                                   {"frequency", "*/frequency", .digits = 4},                                \
                                   {"verdict", "*/verdict", .traits = 0},                                    \
                                   {0}}},                                                                    \
  {                                                                                                          \
    .name = "probes", .title = "The controlled flow at the probes, on z = 0", .rows = "probes",              \
    .columns = probe_columns                                                                                 \
  }

#endif
