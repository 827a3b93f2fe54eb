#include "progress.h"

#include "files.h"

#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 20, LABEL_SIZE = 128 };

/* In seconds. A quick job shows no bar, and a slow one redraws it about as often as can be read. */
static const double bar_delay = 0.3, bar_interval = 0.1;

static const int signals[] = {SIGINT, SIGTERM};
static struct sigaction previous[COUNT_OF(signals)];
static volatile sig_atomic_t interrupted;

static struct {
  bool visible, on_terminal, drawn;
  double interval; /* between two drawings */
  char part[LABEL_SIZE], stage[LABEL_SIZE];
  double from, to;
  double fraction, first_fraction, first_time; /* of the stage or the job being timed */
  double next_drawing;
} bar;

double clock_seconds(void) {
  struct timespec time;
  (void)clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void note_signal(int number) {
  (void)number;
  interrupted = 1;
}

void progress_begin(bool visible, double line_interval) {
  const char *terminal = getenv("TERM");
  memset(&bar, 0, sizeof bar);
  bar.visible = visible;
  bar.on_terminal = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
  bar.interval = bar.on_terminal ? bar_interval : line_interval;
  bar.next_drawing = clock_seconds() + (bar.on_terminal ? bar_delay : line_interval);
  interrupted = 0;
  struct sigaction action = {.sa_handler = note_signal, .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
  (void)sigemptyset(&action.sa_mask);
  for (int i = 0; i < COUNT_OF(signals); i++) /* a background job keeps ignoring Ctrl-C */
    if (sigaction(signals[i], NULL, &previous[i]) == 0 && previous[i].sa_handler != SIG_IGN)
      (void)sigaction(signals[i], &action, NULL);
}

void progress_end(void) {
  progress_erase();
  for (int i = 0; i < COUNT_OF(signals); i++)
    (void)sigaction(signals[i], &previous[i], NULL);
}

void progress_erase(void) {
  if (bar.drawn)
    put(stderr, "\r\033[K");
  bar.drawn = false;
}

static void start_timing(double fraction) {
  bar.fraction = bar.first_fraction = fraction;
  bar.first_time = clock_seconds();
}

void progress_part(const char *label, double from, double to) {
  if (from == 0 || !bar.part[0])
    start_timing(from);
  (void)snprintf(bar.part, sizeof bar.part, "%s", label ? label : "");
  bar.stage[0] = '\0';
  bar.from = bar.fraction = from;
  bar.to = to;
}

static void draw(double time) {
  char left[LABEL_SIZE] = "";
  const double done = bar.fraction - bar.first_fraction;
  if (done > 0 && time - bar.first_time > 1) {
    const long seconds = lround(fmin((time - bar.first_time) * (1 - bar.fraction) / done, 1e8));
    (void)snprintf(left, sizeof left, "  %ld:%02ld:%02ld left", seconds / 3600, seconds / 60 % 60,
                   seconds % 60);
  }
  if (!bar.on_terminal) {
    put(stderr, "bfsens: %s%s%s, %.0f %% done%s%s\n", bar.part, bar.part[0] ? ": " : "", bar.stage,
        100 * bar.fraction, *left ? "," : "", *left ? left + 1 : "");
    return;
  }

  char line[4 * LABEL_SIZE];
  const int filled = (int)(bar.fraction * BAR_WIDTH);
  (void)snprintf(line, sizeof line, "[%.*s%*s] %3.0f%%%s  %s%s%s", filled, "####################",
                 BAR_WIDTH - filled, "", 100 * bar.fraction, left, bar.part, bar.part[0] ? ": " : "",
                 bar.stage);
  struct winsize window;
  const int columns =
      ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0 ? window.ws_col : 80;
  put(stderr, "\r%.*s\033[K", columns - 1, line);
  bar.drawn = true;
}

int progress_report(void *data, const char *stage, double fraction) {
  (void)data;
  if (!bar.visible)
    return interrupted;
  if (bar.part[0]) /* a part may hold several stages, so it counts as half done until the next begins */
    fraction = fmax(bar.fraction, bar.from + (bar.to - bar.from) * fraction / 2);
  else if (strncmp(stage, bar.stage, strcspn(stage, ":")) != 0 || fraction < bar.fraction)
    start_timing(fraction);
  (void)snprintf(bar.stage, sizeof bar.stage, "%s", stage);
  bar.fraction = fraction;
  const double time = clock_seconds();
  if (time >= bar.next_drawing) {
    draw(time);
    bar.next_drawing = time + bar.interval;
  }
  return interrupted;
}

bfsens_status progress_check(void) {
  return interrupted ? FAIL(BFSENS_ERROR_CANCELLED, "Interrupted.") : BFSENS_OK;
}
