/* The report: one HTML file, with its figures inside it. */
#ifndef BFSENS_CLI_REPRODUCE_REPORT_H
#define BFSENS_CLI_REPRODUCE_REPORT_H

#include "paper.h"

/* `rows` is the table of paper_table(), and `warnings` a list of texts. */
bfsens_status paper_write_report(const paper *s, const record *rows, const record *warnings);

#endif
