// One period of a channel whose lower wall is a row of smooth hills, with a crest at each end:
//   y = height * cos(pi * x / period)^4
// The flow separates behind a crest, and reattaches at the foot of the next.
//   gmsh -2 hill.geo

height = 1;
period = 9;
roof = 3;

count = 360;
For i In {0:count}
  x = period * i / count;
  Point(10 + i) = {x, height * Cos(Pi * x / period)^4, 0};
EndFor
Point(1) = {period, roof, 0};
Point(2) = {0, roof, 0};
Spline(1) = {10:10 + count};
Line(2) = {10 + count, 1};
Line(3) = {1, 2};
Line(4) = {10, 2};
Curve Loop(1) = {1, 2, 3, -4};
Plane Surface(1) = {1};

// The two ends get the same nodes.
Periodic Curve{2} = {4} Translate{period, 0, 0};

Physical Curve("left", 1) = {4};
Physical Curve("right", 2) = {2};
Physical Curve("upper", 3) = {3};
Physical Curve("lower", 4) = {1};
Physical Surface("fluid", 5) = {1};

// The smallest cells are on the lower wall.
Field[1] = MathEval;
Field[1].F = Sprintf("0.18 + 0.12 * (y - %g * Cos(Pi * x / %g)^4)", height, period);
Background Field = 1;
Mesh.CharacteristicLengthExtendFromBoundary = 0;
Mesh.ElementOrder = 2;
