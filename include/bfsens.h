/** @file
 * bfsens: quadratic sensitivity analysis of separated flows.
 *
 * Data flows one way, and each step is a handle that you can stop at, inspect or supply:
 *
 *     mesh -> space -> flow -> operator(beta) -> tensor(objective, control) -> optimum
 *
 * These rules hold for every function.
 *
 * - **Status.** A call that can fail returns a ::bfsens_status and leaves a message on the context. After a
 *   failure, an output handle is NULL and every input handle is still usable. A getter that cannot fail
 *   returns its value, or -1, NaN or "" when given NULL or an index out of range.
 * - **Ownership.** You free each handle that a call gives you, in any order: a handle keeps alive whatever
 *   it needs. Freeing NULL does nothing. Arrays and strings that you pass in are copied.
 * - **Arrays** belong to the caller. Each is followed by its length, counted in elements of its C type,
 *   which must be exact; with a length of 0 the pointer is not read. Points are stored one after another, and
 *   fields component by component. A complex number is two doubles, the real part first.
 * - **States.** A flow field is an array of bfsens_space_size() doubles: u at every node, then v, then w,
 *   then p at every pressure node. At a wavenumber beta it stands for
 *   (u cos beta z, v cos beta z, w sin beta z, p cos beta z).
 * - **Tags** are a comma-separated list of boundary names or numbers. `untagged` selects the boundary edges
 *   that have no tag. Where a list may be NULL, "" means the same.
 * - **Callbacks** run on the thread that called the library, and may call it. Long calls report progress
 *   often, and so can be cancelled. Each distinct warning is logged once for each context.
 * - **Threads.** A context and its handles are used by one thread at a time. Separate contexts are
 *   independent. A handle may be freed from any thread.
 */
#ifndef BFSENS_H
#define BFSENS_H

#include "bfsens/branch.h"
#include "bfsens/context.h"
#include "bfsens/design.h"
#include "bfsens/exchange.h"
#include "bfsens/flow.h"
#include "bfsens/io.h"
#include "bfsens/mesh.h"
#include "bfsens/nonlinear.h"
#include "bfsens/operator.h"
#include "bfsens/optimize.h"
#include "bfsens/sensitivity.h"
#include "bfsens/space.h"
#include "bfsens/stability.h"
#include "bfsens/study.h"
#include "bfsens/transient.h"

#endif
