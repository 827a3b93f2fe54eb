/* The envelope of our own files: a signature, a kind, a version, a body and a checksum, as docs/formats.md
 * lays them out. Every number takes eight bytes, the least significant first. */
#ifndef BFS_IO_ARCHIVE_H
#define BFS_IO_ARCHIVE_H

#include "io/scanner.h"

typedef enum bfs_archive_kind { BFS_ARCHIVE_FLOW, BFS_ARCHIVE_CHECKPOINT } bfs_archive_kind;

typedef struct bfs_packer {
  bfs_output *output;
  uint32_t checksum;
} bfs_packer;

/* Continues the CRC-32 of zlib and PNG, which starts from 0. */
uint32_t bfs_crc32(uint32_t crc, const void *bytes, size_t length);

/* Starts a file in the newest version of its kind, or in one that earlier releases read too. */
bfsens_status bfs_pack_begin_version(bfs_pool *pool, const char *path, bfs_archive_kind kind, int version,
                                     bfs_packer *packer);
bfsens_status bfs_pack_begin(bfs_pool *pool, const char *path, bfs_archive_kind kind, bfs_packer *packer);
void bfs_pack_integer(bfs_packer *packer, bfsens_index value);
void bfs_pack_real(bfs_packer *packer, double value);
void bfs_pack_text(bfs_packer *packer, const char *text);

/* An array of bfsens_index or of double, after its length. */
void bfs_pack_array(bfs_packer *packer, const void *values, bfsens_index count);
bfsens_status bfs_pack_end(bfs_packer *packer);

/* Checks the envelope, and gives a scanner of the body, for single numbers and for the functions below. */
bfsens_status bfs_unpack_begin(bfs_pool *pool, const char *path, bfs_archive_kind kind, bfs_scanner *s);
bfsens_index bfs_unpack_integer(bfs_scanner *s);

/* A count of items, which fails unless the file can still hold that many of at least `numbers` each. */
bfsens_index bfs_unpack_count(bfs_scanner *s, int numbers);

/* Text is made printable, like the names in a mesh file. */
bfsens_status bfs_unpack_text(bfs_pool *pool, bfs_scanner *s, const char **text);
bfsens_status bfs_unpack_integers(bfs_pool *pool, bfs_scanner *s, bfsens_index **values, bfsens_index *count);
bfsens_status bfs_unpack_reals(bfs_pool *pool, bfs_scanner *s, double **values, bfsens_index *count);

/* Refuses the file unless `condition` holds; `part` names what is wrong. Also reports earlier failures. */
bfsens_status bfs_unpack_check(bfs_scanner *s, bool condition, const char *part);

#endif
