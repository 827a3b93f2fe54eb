/* Controls and their tensor as CSV files. See bfs_files for the arguments. */
#ifndef BFS_IO_WRITE_CONTROL_H
#define BFS_IO_WRITE_CONTROL_H

#include <bfsens/study.h>

bfsens_status bfs_write_profiles(const bfsens_control *control, const double *profiles,
                                 const char *const *suffixes, bfsens_index count, const char *path);

/* Along a wall, the way from each point of the control to the next has `parts` rows. */
bfsens_status bfs_write_harmonics(const bfsens_control *control, const double *vector, int harmonics,
                                  int parts, const char *path);

/* Writes tensor.csv and norm.csv as dense matrices, and the points that their rows stand for. */
bfsens_status bfs_write_tensor(const bfsens_control *control, const double *tensor, const char *folder);

#endif
