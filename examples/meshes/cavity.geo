// The lid-driven cavity: the unit square, whose top side moves.
//   gmsh -2 cavity.geo

Point(1) = {0, 0, 0};
Point(2) = {1, 0, 0};
Point(3) = {1, 1, 0};
Point(4) = {0, 1, 0};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};

Physical Curve("lid", 1) = {3};
Physical Curve("walls", 2) = {1, 2, 4};
Physical Surface("fluid", 3) = {1};

// The velocity jumps at both ends of the lid, and the error is in proportion to the cells there.
Field[1] = MathEval;
Field[1].F = "Min(0.0005 + 0.35 * Sqrt(Min(x, 1 - x)^2 + (1 - y)^2), 0.045 + 0.15 * Min(Min(x, 1 - x), Min(y, 1 - y)))";
Background Field = 1;
Mesh.CharacteristicLengthExtendFromBoundary = 0;
