/* Each other file here but fuzz.c is one libFuzzer target, which defines these two functions. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include "io/archive.h"

/* Calls fuzz_seed() with each input that the search starts from. */
bfsens_status fuzz_prepare(bfs_pool *pool);

/* Parses one input, and uses the result. The pool ends after the call. */
bfsens_status fuzz_parse(bfs_pool *pool, bfs_span input);

void fuzz_seed(bfs_span input);
void fuzz_seed_text(const char *text);

/* Seeds with one of our own files, less its checksum. */
bfsens_status fuzz_seed_archive(bfs_pool *pool, const char *path);

/* The path of a file with this content. With `seal`, the checksum of our own files follows it. */
const char *fuzz_file(bfs_span content, bool seal);

/* A path to write to. */
const char *fuzz_scratch_path(void);

/* Ends the run as a finding unless the condition holds. */
#define FUZZ_REQUIRE(condition) fuzz_require(condition, #condition)
void fuzz_require(bool condition, const char *text);

#endif
