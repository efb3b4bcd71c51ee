// The passes, in the order in which they run. Each file says why its pass is sound.
#pragma once

#include "codegen/body.hpp"

namespace glp2cpp::codegen {

// Picks the small procedures that have one caller, which recurses.
Plan choose_inlining(Plan plan);

// Puts each instruction after those that it reads, and a call of `self` last if it can be.
Body order_goals(Body body, ProcedureId self);

// Uses a value itself wherever `=` gave it a second name.
Body propagate_copies(Body body);

// Hands on the goal's own writer, instead of assigning it the reader of a new variable.
Body pass_writers(Body body);

// Moves arithmetic into the one computation that uses it, so that its value is never boxed.
Body fuse_arithmetic(Body body);

// Turns a last call of `self` into a loop, also under constructors.
Body form_loop(Body body, ProcedureId self);

// Turns a last call of `self` into a loop where integers are only added to its results.
Bodies carry_sums(Bodies bodies, ProcedureId self);

// Passes on a term that the head has matched, where the body would build it again.
Body keep_matched(Body body, const Plan& plan, const Matrix& matrix, const Row& row);

// Builds terms in the other cells that the head has matched.
Body recycle_cells(Body body, const Matrix& matrix, const Row& row);

// Keeps computed reals out of boxes until something needs them as terms. That includes the
// arguments that a loop computes anew, if its matching tree only calculates with them.
std::set<PositionId> find_unboxed_arguments(const Plan& plan, ProcedureId id, const Matrix& matrix,
                                            const Bodies& bodies);
Body unbox_reals(Body body, const std::set<PositionId>& arguments);

// Drops what has no effect and is not used.
Body drop_unused(Body body);

}  // namespace glp2cpp::codegen
