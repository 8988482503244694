"""The commands, against closed forms and independent values."""

import json
import pickle
import subprocess
import sys
from pathlib import Path
from typing import get_type_hints

import numpy as np
import pytest
from numpy.testing import assert_allclose

import gpubim

SPHERE = {"shape": "sphere", "radius": 2, "charge": 3}
PNG = b"\x89PNG"


def test_pair_gives_arrays_with_the_independent_values(rod_and_drop):
    result = gpubim.pair(kappa=4, gamma="equal-area", psi=45, separation=0.1, charges=(1, 2), tol=1e-8)
    assert result.converged is True
    assert result.error_estimate.potential_matrix < 1e-8
    assert result.forces.dtype == np.float64
    assert_allclose(result.potential_matrix, rod_and_drop["potentialMatrix"], atol=2e-8)
    assert_allclose(result.forces, rod_and_drop["forces"], atol=1e-6)
    assert_allclose(result.torques, rod_and_drop["torques"], atol=1e-6)


def test_a_scene_may_hold_numpy_values_and_any_text():
    body = {**SPHERE, "radius": np.float32(2), "charge": np.int64(3), "center": np.zeros(3), "name": 'Tröpfchen "1"'}
    result = gpubim.solve({"bodies": [body], "probes": np.array([[0, 0, 4], [6, 0, 0]])}, tol=np.float64(1e-6))
    assert result.names == ['Tröpfchen "1"']
    assert result.part_charges == [None]
    assert_allclose(result.probes.potential, [3 / 4, 3 / 6], rtol=1e-5)
    assert_allclose(result.probes[1].field, [3 / 36, 0, 0], atol=1e-5)


def test_files_are_sought_from_the_current_folder(monkeypatch):
    scene = json.dumps({"bodies": [SPHERE]})
    Path("-a σ.json").write_text(scene, encoding="utf-8")
    assert gpubim.solve("-a σ.json").energy == pytest.approx(9 / 4)
    monkeypatch.chdir("examples")
    assert gpubim.inspect({"bodies": [{"shape": "mesh", "file": "plates.obj", "group": "upper"}]}).bodies.volume == pytest.approx(
        [100]
    )


def test_keywords_are_the_flags_of_the_tool():
    plates = gpubim.solve(Path("examples/plates.obj"), tol=0.01, matrix=False, charges=[2, None], potentials=[None, 0])
    assert plates.potential_matrix is None
    assert (plates.charges[0], plates.potentials[1]) == (pytest.approx(2), 0)

    nodes = gpubim.solve({"bodies": [SPHERE]}, tol=1e-5, surface_charge=True).surface_charge
    assert_allclose(nodes.density, 3 / (16 * np.pi), rtol=1e-4)

    compared = gpubim.pair(separation=100, method=["exact", "reflection1"])
    assert list(compared.results.method) == ["exact", "reflection1"]
    assert compared.forces[1, 2] == pytest.approx(1 / 102**2, rel=1e-4)


def test_kernels_are_compiled_for_an_accelerator():
    assert "ilgpu-cpu" in gpubim.devices().name
    result = gpubim.solve({"bodies": [SPHERE]}, method="bim", tol=1e-3, device="ilgpu-cpu")
    assert result.device == "ilgpu-cpu"
    assert result.capacitance_matrix[0, 0] == pytest.approx(2, rel=1e-3)


def test_delta_of_two_equal_spheres_is_that_of_the_closed_form():
    spheres = {"bodies": [{"shape": "sphere", "radius": 1}, {"shape": "sphere", "radius": 1, "center": [0, 0, 2]}]}
    for contact in gpubim.delta(kappa=1), gpubim.delta(spheres):
        assert contact.k1 == pytest.approx(np.log(2), rel=1e-7)
        assert contact.delta == pytest.approx(2 * np.euler_gamma + 2 * np.log(2), abs=1e-6)


def test_a_sweep_gives_columns_and_resumes():
    campaign = {"task": "pair", "separation": np.array([98, 198]), "charges": [[2, 3]]}
    first = gpubim.sweep(campaign, "run")
    assert_allclose(first["forceRadial"], [6 / 100**2, 6 / 200**2], rtol=1e-4)
    assert list(first["status"]) == ["ok", "ok"]
    assert first._repr_png_().startswith(PNG)
    assert gpubim.sweep(campaign, "run", plots=False).resumed == 2
    assert list(gpubim.collect("run", plots=False)["separation"]) == [98, 198]
    with pytest.raises(KeyError, match="forceRadial"):
        first["force"]


def test_every_annotated_field_is_there():
    table = gpubim.Table.load("examples/rod.table.json")
    sweep = gpubim.sweep({"task": "pair", "separation": 1}, "run", plots=False)
    for result in gpubim.pair(separation=1), gpubim.delta(), table, sweep:
        assert set(get_type_hints(type(result))) - set(vars(result)) == {"_headline"}


def test_fields_that_this_package_has_never_heard_of_come_through():
    record = gpubim.Record({"newForces": [[1, None, 3]], "newGroup": {"innerValue": 2}, "ragged": [[1], None], "none": []})
    assert_allclose(record.new_forces, [[1, np.nan, 3]])
    assert record.new_group.inner_value == 2
    assert (list(record.ragged[0]), record.ragged[1], record.none) == ([1], None, [])


def test_a_result_draws_itself_also_after_other_solves_and_a_pickle():
    result = gpubim.pair(kappa=2, separation=0.1, tol=1e-4, vtk="pair.vtp")
    picture = result._repr_png_()
    Path("pair.vtp").unlink()
    other = gpubim.pair(separation=1)
    assert picture.startswith(PNG)
    assert other.png() != picture
    pickle.loads(pickle.dumps(result)).plot("again.png")
    assert Path("again.png").read_bytes() == picture
    assert not Path("pair.vtp").exists()


def test_a_result_is_not_drawn_from_a_file_that_has_changed():
    Path("scene.json").write_text(json.dumps({"bodies": [SPHERE]}), encoding="utf-8")
    result = gpubim.solve("scene.json")
    Path("scene.json").write_text(json.dumps({"bodies": [{**SPHERE, "radius": 1}]}), encoding="utf-8")
    gpubim.pair(separation=1)
    with pytest.raises(gpubim.InputError, match="has changed"):
        result.png()


@pytest.mark.parametrize(
    ("scene", "options", "error", "message"),
    [
        ({"bodies": [{**SPHERE, "radius": -1}]}, {}, gpubim.InputError, '^body 1: "radius" is -1; give a positive'),
        ({"bodies": [{**SPHERE, "radius": np.nan}]}, {}, gpubim.InputError, "finite"),
        ({"bodies": {1, 2}}, {}, gpubim.InputError, "a set cannot be passed"),
        ([SPHERE], {}, gpubim.InputError, "give a dict"),
        ("absent.json", {}, ValueError, "no such file"),
        ({"bodies": [SPHERE]}, {"tolerance": 1e-3}, gpubim.InputError, 'did you mean "tol"'),
        ({"bodies": [SPHERE]}, {"device": "cuda:99"}, gpubim.DeviceError, "cuda:99 is absent"),
    ],
)
def test_errors_are_exceptions_with_a_cure(scene, options, error, message):
    with pytest.raises(error, match=message):
        gpubim.solve(scene, **options)
    assert gpubim.solve({"bodies": [SPHERE]}).energy == pytest.approx(9 / 4)


def test_a_missed_tolerance_is_a_warning_at_the_line_of_the_call():
    with pytest.warns(gpubim.ToleranceWarning, match="tolerance") as caught:
        result = gpubim.pair(table="examples/rod.table.json", separation=0.1, tol=1e-10)
    assert result.converged is False
    assert [warning.filename for warning in caught] == [__file__]


def test_a_doubtful_input_is_a_warning():
    Path("square.obj").write_text("v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n", encoding="utf-8")
    with pytest.warns(gpubim.GpuBimWarning, match="open at 4 edges"):
        assert gpubim.solve("square.obj").charges[0] == pytest.approx(0.3667874, rel=1e-3)


def test_the_package_holds_the_tool():
    tool = [sys.executable, "-m", "gpubim"]
    assert subprocess.check_output([*tool, "--version"], text=True).startswith(gpubim.__version__)
    assert subprocess.run([*tool, "pair"], capture_output=True, check=False).returncode == 2
