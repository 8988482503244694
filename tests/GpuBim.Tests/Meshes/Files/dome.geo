// A hemisphere of radius 1 above the point (1, 2, 3), with no physical groups.
DefineConstant[quads = 0];
Point(1) = {1, 2, 3};
Point(2) = {2, 2, 3};
Point(3) = {1, 3, 3};
Point(4) = {0, 2, 3};
Point(5) = {1, 1, 3};
Point(6) = {1, 2, 4};
For k In {0:3}
  Circle(1 + k) = {2 + k, 1, 2 + (k + 1) % 4};
  Circle(5 + k) = {2 + k, 1, 6};
  Line(9 + k) = {1, 2 + k};
EndFor
For k In {0:3}
  Curve Loop(1 + k) = {1 + k, 5 + (k + 1) % 4, -(5 + k)};
  Surface(1 + k) = {1 + k} In Sphere {1};
  Curve Loop(5 + k) = {9 + k, 1 + k, -(9 + (k + 1) % 4)};
  Plane Surface(5 + k) = {5 + k};
EndFor
Transfinite Curve{:} = quads ? 2 : 3;
Transfinite Surface{:};
Mesh.SubdivisionAlgorithm = quads;
