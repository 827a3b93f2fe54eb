/** @file
 * Whether a base flow is stable, and what was examined to say so.
 */
#ifndef BFSENS_STABILITY_H
#define BFSENS_STABILITY_H

#include "operator.h"

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
