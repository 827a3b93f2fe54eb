#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): sched_getaffinity() \
                     */
#include "core/machine.h"

#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PATH_SIZE = 4096 };

/* The whole number at this position in a file; NaN if it is missing, or is "max" or -1, which mean no limit.
 */
static double read_number(const char *folder, const char *name, int position) {
  char text[PATH_SIZE];
  const int length = snprintf(text, sizeof text, "%s/%s", folder, name);
  FILE *file = length > 0 && length < PATH_SIZE ? fopen(text, "re") : NULL;
  if (!file)
    return NAN;
  char *at = fgets(text, sizeof text, file);
  (void)fclose(file);

  long long number = 0;
  for (int k = 0; at && k <= position; k++)
    number = strtoll(at, &at, 10);
  return number > 0 ? (double)number : NAN;
}

static void tighten(const char *folder, bfs_group_limits *limits) {
  limits->cores = fmin(limits->cores, read_number(folder, "cpu.max", 0) / read_number(folder, "cpu.max", 1));
  limits->cores = fmin(limits->cores, read_number(folder, "cpu.cfs_quota_us", 0) /
                                          read_number(folder, "cpu.cfs_period_us", 0));
  limits->bytes = fmin(limits->bytes, read_number(folder, "memory.max", 0));
  limits->bytes = fmin(limits->bytes, read_number(folder, "memory.limit_in_bytes", 0));
}

/* A line is "NUMBER:CONTROLLERS:/PATH". Version 1 has a hierarchy for each list of controllers, and version 2
 * has one, with an empty list. */
static void read_group(char *line, const char *root, bfs_group_limits *limits) {
  line[strcspn(line, "\n")] = '\0';
  char *controllers = strchr(line, ':');
  char *path = controllers ? strchr(++controllers, ':') : NULL;
  if (!path)
    return;
  *path++ = '\0';

  for (char *end = path + strlen(path); end; end = strrchr(path, '/')) {
    *end = '\0';
    char folder[PATH_SIZE];
    const int length = snprintf(folder, sizeof folder, "%s/%s%s", root, controllers, path);
    if (length > 0 && length < PATH_SIZE)
      tighten(folder, limits);
  }
}

bfs_group_limits bfs_read_group_limits(const char *membership, const char *root) {
  bfs_group_limits limits = {.cores = INFINITY, .bytes = INFINITY};
  FILE *file = fopen(membership, "re");
  if (!file)
    return limits;

  char line[PATH_SIZE];
  while (fgets(line, sizeof line, file))
    read_group(line, root, &limits);
  (void)fclose(file);
  return limits;
}

static bfs_group_limits own_limits(void) {
  return bfs_read_group_limits("/proc/self/cgroup", "/sys/fs/cgroup");
}

int bfs_machine_cores(void) {
  long cores = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef CPU_COUNT
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    cores = CPU_COUNT(&allowed);
#endif
  return (int)fmax(1, fmin((double)cores, ceil(own_limits().cores)));
}

double bfs_machine_memory(void) {
  return fmin((double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE), own_limits().bytes);
}
