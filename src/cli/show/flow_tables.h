/* What every command prints of its base flow, and the columns that the tables of results share. */
#ifndef BFSENS_CLI_SHOW_FLOW_TABLES_H
#define BFSENS_CLI_SHOW_FLOW_TABLES_H

#include "show/table.h"

extern const table flow_tables[];

/* For a table whose rows are "probes". */
extern const column probe_columns[];

/* The columns that say what flow and wavenumber a result is for. */
#define RESULT_COLUMNS                                                                                       \
  {"re", .traits = COLUMN_IF_VARIES}, {"viscosity", .traits = COLUMN_IF_VARIES | COLUMN_WITHOUT_RE}, {       \
    "beta", .digits = 5                                                                                      \
  }

void flow_report_print(record *report, bool in_full);

#endif
