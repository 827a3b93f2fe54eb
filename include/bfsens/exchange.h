/** @file
 * Other programs' flows in, and designs out.
 */
#ifndef BFSENS_EXCHANGE_H
#define BFSENS_EXCHANGE_H

#include "io.h"

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
