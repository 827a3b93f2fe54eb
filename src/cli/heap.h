/* The allocator's settings belong to the process, so the command chooses them and the library does not. */
#ifndef BFSENS_CLI_HEAP_H
#define BFSENS_CLI_HEAP_H

/* Has freed memory reused instead of returned to the system. Call it once, before any thread starts. */
void heap_prepare(void);

#endif
