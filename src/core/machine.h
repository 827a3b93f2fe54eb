/* What the machine grants this process. A batch system or a container often grants less than it has. */
#ifndef BFS_CORE_MACHINE_H
#define BFS_CORE_MACHINE_H

/* The cores of the CPU affinity, but no more than the quota of the control group, rounded up. */
int bfs_machine_cores(void);

/* The bytes of memory, but no more than the limit of the control group. */
double bfs_machine_memory(void);

/* The tightest limits of the control groups that the file `membership` names, and of their ancestors, in the
 * hierarchies under `root`. Infinite where there is none. Both versions of Linux's control groups are read.
 */
typedef struct bfs_group_limits {
  double cores, bytes;
} bfs_group_limits;
bfs_group_limits bfs_read_group_limits(const char *membership, const char *root);

#endif
