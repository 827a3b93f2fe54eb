/** @file
 * Branches of steady flows: continuation in the viscosity, folds and bifurcations.
 */
#ifndef BFSENS_BRANCH_H
#define BFSENS_BRANCH_H

#include "operator.h"

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __cplusplus
}
#endif

#endif
