// A cylinder of diameter 1 at the origin, in [-40, 80] x [-40, 40], for order 4 at Re = 40 to 60.
// The lower half of the mesh mirrors the upper one, to the 1e-6 with which Gmsh copies nodes.
//   gmsh -2 cylinder.geo

Point(1) = {0, 0, 0};
Point(2) = {-0.5, 0, 0};
Point(3) = {0.5, 0, 0};
Point(4) = {80, 0, 0};
Point(5) = {-40, 0, 0};
Line(1) = {3, 4};
Line(2) = {5, 2};

// The upper half takes the numbers from 11, and the lower half those from 21.
For half In {1:2}
  n = 10 * half;
  up = 3 - 2 * half;
  Point(n + 1) = {0, 0.5 * up, 0};
  Point(n + 2) = {80, 40 * up, 0};
  Point(n + 3) = {-40, 40 * up, 0};
  Circle(n + 1) = {2, 1, n + 1};
  Circle(n + 2) = {n + 1, 1, 3};
  Line(n + 3) = {4, n + 2};
  Line(n + 4) = {n + 2, n + 3};
  Line(n + 5) = {n + 3, 5};
  Curve Loop(half) = {n + 1, n + 2, 1, n + 3, n + 4, n + 5, 2};
  Plane Surface(half) = {half};
EndFor
Periodic Surface {2} = {1} Affine {1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};

Physical Curve("inlet", 1) = {15, 25};
Physical Curve("outlet", 2) = {13, 23};
Physical Curve("sides", 3) = {14, 24};
Physical Curve("cylinder", 4) = {11, 12, 21, 22};
Physical Surface("fluid", 5) = {1, 2};

// Cells grow with the distance from the cylinder, and more slowly along the wake.
Field[1] = MathEval;
Field[1].F = "Min(0.13 + 0.4 * (Sqrt(x^2 + y^2) - 0.5), 0.42 + 0.055 * x + 0.6 * Max(Abs(y) - 1 - 0.04 * x, 0) + Max(1 - x, 0))";
Background Field = 1;
Mesh.CharacteristicLengthExtendFromBoundary = 0;
Mesh.ElementOrder = 2;
