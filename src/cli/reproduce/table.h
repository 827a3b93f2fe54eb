/* Our numbers beside those that the paper prints. */
#ifndef BFSENS_CLI_REPRODUCE_TABLE_H
#define BFSENS_CLI_REPRODUCE_TABLE_H

#include "paper.h"

/* Appends a row for each: "key", "quantity", "ours" and "paper". */
void paper_table(const paper *s, record *rows);

/* What a reader should know about one of the rows; it may be empty. */
const char *paper_remark(number row);

#endif
