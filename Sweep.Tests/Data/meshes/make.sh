#!/bin/sh
# Writes the meshes of this folder, with Debian's gmsh and python3-meshio.
set -e
mesh() { name=$1; shift; gmsh -v 1 -2 holed.geo -o "$name.msh" "$@"; }
mesh gmsh-22 -format msh22
mesh gmsh-22-binary -format msh22 -bin
mesh gmsh-41 -format msh41
mesh gmsh-41-binary -format msh41 -bin
mesh gmsh-41-parametric -format msh41 -save_parametric
mesh gmsh-22-parametric -format msh22 -save_parametric
mesh bare-41 -setnumber bare 1
mesh refused-hollow -setnumber hollow 1
mesh refused-curved -order 2 -bin
mesh refused-quadrilaterals -string 'Mesh.RecombineAll = 1;' -format msh22 -bin
mesh refused-40 -format msh40
/usr/bin/python3 - <<'PYTHON'
import meshio

named = meshio.read("gmsh-22.msh")
triangles = meshio.read("gmsh-41.msh").cells_dict["triangle"]
bare = meshio.Mesh(meshio.read("gmsh-41.msh").points[:, :2], [("triangle", triangles)])
for binary, suffix in ((False, ""), (True, "-binary")):
    meshio.write(f"meshio-22{suffix}.msh", named, "gmsh22", binary=binary)
    meshio.write(f"meshio-41{suffix}.msh", meshio.read("gmsh-41.msh"), "gmsh", binary=binary)
    meshio.write(f"bare-meshio-22{suffix}.msh", bare, "gmsh22", binary=binary)
    meshio.write(f"bare-meshio-41{suffix}.msh", bare, "gmsh", binary=binary)
solid = meshio.Mesh([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1.0]], [("tetra", [[0, 1, 2, 3]])])
meshio.write("refused-solid.msh", solid, "gmsh", binary=False)
PYTHON
