/* The progress bar on standard error, and Ctrl-C. */
#ifndef BFSENS_CLI_PROGRESS_H
#define BFSENS_CLI_PROGRESS_H

#include "support.h"

/* Catches SIGINT and SIGTERM: the first cancels the work at its next report, and a second ends the process.
 * If `visible`, a terminal on standard error shows a bar, and anything else gets a line after each
 * `line_interval` seconds. */
void progress_begin(bool visible, double line_interval);

/* Erases the bar, and gives the signals back. */
void progress_end(void);

/* A bfsens_progress_fn; `data` is not used. The time left is that of the stage, or of all the parts. What
 * follows a colon in its name may change within a stage. */
int progress_report(void *data, const char *stage, double fraction);

/* Says that what follows is the part from `from` to `to` of a longer job, which begins when `from` is 0. The
 * bar then shows this label and the whole job. A NULL label returns to showing single stages. */
void progress_part(const char *label, double from, double to);

/* BFSENS_ERROR_CANCELLED once a signal has come, for loops between calls to the library. */
bfsens_status progress_check(void);

/* Seconds on a clock that never goes back. */
double clock_seconds(void);

/* Erases the bar, so that a line can be printed. The next report draws it again. */
void progress_erase(void);

#endif
