// The upper half of the flow round a cylinder of diameter 1, in [-40, 80] x [0, 40] (Fabre et al. 2018).
//   gmsh -2 half_cylinder.geo

Point(1) = {0, 0, 0};
Point(2) = {-0.5, 0, 0};
Point(3) = {0, 0.5, 0};
Point(4) = {0.5, 0, 0};
Point(5) = {80, 0, 0};
Point(6) = {80, 40, 0};
Point(7) = {-40, 40, 0};
Point(8) = {-40, 0, 0};
Circle(1) = {2, 1, 3};
Circle(2) = {3, 1, 4};
Line(3) = {4, 5};
Line(4) = {5, 6};
Line(5) = {6, 7};
Line(6) = {7, 8};
Line(7) = {8, 2};
Curve Loop(1) = {1:7};
Plane Surface(1) = {1};

Physical Curve("inlet", 1) = {6};
Physical Curve("outlet", 2) = {4};
Physical Curve("sides", 3) = {5};
Physical Curve("cylinder", 4) = {1, 2};
Physical Curve("axis", 5) = {3, 7};
Physical Surface("fluid", 6) = {1};

// Cells grow with the distance from the cylinder, and more slowly along the wake.
Field[1] = MathEval;
Field[1].F = "Min(0.08 + 0.28 * (Sqrt(x^2 + y^2) - 0.5), 0.3 + 0.035 * x + 0.4 * Max(y - 1.2 - 0.04 * x, 0) + Max(1 - x, 0))";
Background Field = 1;
Mesh.CharacteristicLengthExtendFromBoundary = 0;
Mesh.ElementOrder = 2;
