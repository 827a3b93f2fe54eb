// A channel of height 2 whose lower wall has a smooth bump with a hollow behind it:
//   y = -height * (x / width) * exp((1 - (x / width)^2) / 2)
// The flow separates behind the crest, and reattaches on the curved slope out of the hollow.
//   gmsh -2 bump.geo

height = 0.5;
width = 2;
inlet = -10;
outlet = 22;

count = 640;
For i In {0:count}
  x = inlet + (outlet - inlet) * i / count;
  Point(10 + i) = {x, -height * (x / width) * Exp((1 - (x / width)^2) / 2), 0};
EndFor
Point(1) = {outlet, 2, 0};
Point(2) = {inlet, 2, 0};
Spline(1) = {10:10 + count};
Line(2) = {10 + count, 1};
Line(3) = {1, 2};
Line(4) = {2, 10};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};

Physical Curve("inlet", 1) = {4};
Physical Curve("outlet", 2) = {2};
Physical Curve("upper", 3) = {3};
Physical Curve("lower", 4) = {1};
Physical Surface("fluid", 5) = {1};

// The smallest cells are on the lower wall, round the bubble.
Field[1] = MathEval;
Field[1].F = "0.2 + 0.08 * (y + 0.5) + 0.04 * Max(Abs(x - 2) - 4, 0)";
Background Field = 1;
Mesh.CharacteristicLengthExtendFromBoundary = 0;
Mesh.ElementOrder = 2;
