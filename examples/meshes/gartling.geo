// Gartling's backward-facing step: [0, 30] x [-0.5, 0.5], with the inflow on the upper half of the left side.
//   gmsh -2 gartling.geo

Point(1) = {0, -0.5, 0};
Point(2) = {30, -0.5, 0};
Point(3) = {30, 0.5, 0};
Point(4) = {0, 0.5, 0};
Point(5) = {0, 0, 0};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 5};
Line(5) = {5, 1};
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};

Physical Curve("inlet", 1) = {4};
Physical Curve("outlet", 2) = {2};
Physical Curve("upper", 3) = {3};
Physical Curve("step", 4) = {5};
Physical Curve("lower", 5) = {1};
Physical Surface("fluid", 6) = {1};

// Cells grow away from the edge of the step, and again behind the bubbles.
Field[1] = MathEval;
Field[1].F = "Min(0.02 + 0.2 * Sqrt(x^2 + y^2), 0.15 + 0.015 * Max(x - 12, 0))";
Background Field = 1;
Mesh.CharacteristicLengthExtendFromBoundary = 0;
