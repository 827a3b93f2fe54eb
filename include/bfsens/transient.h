/** @file
 * Optimal transient growth.
 */
#ifndef BFSENS_TRANSIENT_H
#define BFSENS_TRANSIENT_H

#include "operator.h"

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
