/** @file
 * The best control at a finite amplitude.
 */
#ifndef BFSENS_DESIGN_H
#define BFSENS_DESIGN_H

#include "nonlinear.h"

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
