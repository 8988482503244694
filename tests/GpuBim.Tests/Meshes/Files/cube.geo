// The unit cube from (1, 2, 3), two triangles a side. It is in two groups, one of which has a side turned over.
SetFactory("OpenCASCADE");
Box(1) = {1, 2, 3, 1, 1, 1};
Transfinite Curve{:} = 2;
Transfinite Surface{:};
Physical Surface("Cube", 7) = {1:5, -6};
Physical Surface(9) = {1:6};
Physical Volume("inside", 7) = {1};
Physical Curve("edge", 7) = {1};
