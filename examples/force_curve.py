"""The force between a rod and a drop over their gap, from Python.

    python force_curve.py [command]

The command is the tool, by default gpubim. In a clone: dotnet run -c Release --project src/GpuBim.Cli --
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

TOOL = sys.argv[1:] or ["gpubim"]


def solve(scene, tolerance=1e-6):
    """The result for a scene. Raises RuntimeError on bad input, and if the tolerance is not met."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "scene.json")
        path.write_text(json.dumps(scene), encoding="utf-8")
        run = subprocess.run([*TOOL, "solve", str(path), "--tol", str(tolerance), "--json"], capture_output=True, encoding="utf-8")
    if run.returncode != 0:
        raise RuntimeError(run.stderr.strip())
    return json.loads(run.stdout)


def rod_and_drop(gap):
    rod = {"shape": "spheroid", "a": 1, "kappa": 4, "charge": 1}
    drop = {"shape": "sphere", "radius": 0.5, "center": [0, 0, 1.5 + gap], "charge": 2}
    return {"bodies": [rod, drop]}


if __name__ == "__main__":
    print("gap force")
    for gap in (10, 0.1, 0.001):
        print(gap, solve(rod_and_drop(gap))["forces"][1][2])
