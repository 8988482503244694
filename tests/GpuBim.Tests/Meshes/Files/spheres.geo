// Two unit spheres with their centres 3 apart.
SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 0, 1};
Sphere(2) = {3, 0, 0, 1};
Physical Surface("left") = {1};
Physical Surface("right") = {2};
Mesh.MeshSizeMin = 0.5;
Mesh.MeshSizeMax = 0.5;
