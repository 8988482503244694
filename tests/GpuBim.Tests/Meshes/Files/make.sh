#!/bin/sh
# Writes the meshes of this folder with Gmsh 4.8.4.
set -e
cd "$(dirname "$0")"
mesh() { out=$1; shift; gmsh "$@" -v 2 -o "$out"; }

for format in 22 41; do
  mesh cube-$format.msh cube.geo -3 -format msh$format
  mesh cube-$format-binary.msh cube.geo -3 -format msh$format -bin
  mesh cube-$format-parametric.msh cube.geo -3 -format msh$format -order 2 -save_parametric
  mesh cube-$format-parametric-binary.msh cube.geo -3 -format msh$format -order 3 -save_parametric -bin
  mesh cube-$format-partitioned.msh cube.geo -3 -format msh$format -part 2 -part_ghosts
done
mesh cube-41-partitioned-binary.msh cube.geo -3 -part 3 -part_ghosts -bin
mesh cube-40.msh cube.geo -3 -format msh40 -order 2 -save_parametric
mesh cube.stl cube.geo -2
mesh cube-binary.stl cube.geo -2 -bin

for order in 1 2 3 4; do
  mesh dome-triangles-$order.msh dome.geo -2 -order $order -format msh22
  mesh dome-quadrilaterals-$order.msh dome.geo -2 -order $order -setnumber quads 1 -bin
done
incomplete="Mesh.SecondOrderIncomplete = 1;"
for order in 2 3 4; do
  mesh dome-quadrilaterals-$order-incomplete.msh dome.geo -2 -order $order -setnumber quads 1 -string "$incomplete"
done
for order in 3 4; do
  mesh dome-triangles-$order-incomplete.msh dome.geo -2 -order $order -format msh22 -bin -string "$incomplete"
done

mesh spheres.msh spheres.geo -2 -order 3 -bin
