#include "cli.h"
#include "heap.h"

#include <stddef.h>

int main(int argc, char **argv) {
  heap_prepare();
  return cli_main(argc, argv, NULL);
}
