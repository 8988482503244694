"""Tables on arrays."""

import pickle
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import gpubim


@pytest.fixture
def table():
    return gpubim.Table.load("examples/rod.table.json")


def test_a_pose_has_the_independent_values_at_any_size(table, rod_and_drop):
    distance = gpubim.delta(kappa=4, psi=45, tol=1e-4).contact_distance + 0.1
    a = np.array([1, 1e-6])
    found = table.evaluate(np.outer(a, [1, 0, 1]) * distance / np.sqrt(2), charges=(1, 2), a=a)
    for i in range(2):
        assert_allclose(found.potential_matrix[i] * a[i], rod_and_drop["potentialMatrix"], atol=2e-5)
        assert_allclose(found.force[i] * a[i] ** 2, rod_and_drop["forces"][1], atol=1e-3)
        assert_allclose(found.torque[i] * a[i], rod_and_drop["torques"][0], atol=1e-3)


def test_arrays_of_many_batches_broadcast_and_keep_their_order(table):
    distances = np.linspace(1000, 2000, 40_000)
    found = table.evaluate(distances[:, None, None] * [0, 1, 0], charges=[[1, 1], [2, -3]])
    assert found.potential_matrix.shape == (40_000, 2, 2, 2)
    assert_allclose(found.force[..., 1], np.outer(distances**-2, [1, -6]), rtol=1e-4)
    assert table.evaluate(np.empty((0, 3))).force.shape == (0, 3)


def test_two_rods_conserve_angular_momentum():
    offset = np.array([0.5, 1.0, 0.3])
    found = gpubim.Table.load("examples/rods.table.json").evaluate(offset, axis=(1, 0, 2), second_axis=(3, 1, 0), charges=(1, -1))
    assert np.linalg.norm(found.second_torque) > 0.01
    assert_allclose(found.torque + found.second_torque + np.cross(offset, found.force), 0, atol=1e-12)


def test_an_overlap_is_marked_and_has_no_force(table):
    found = table.evaluate([[0, 0, 1.4], [0, 0, 1.5]])
    assert_allclose(found.gap, np.array([0.4, 0.5]) - table.gamma)
    assert_array_equal(found.overlap, [True, False])
    assert_array_equal(np.isnan(found.force).all(axis=1), [True, False])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"offset": [1, 2]}, "last axis has the length 3"),
        ({"offset": np.ones((4, 3)), "a": np.ones(5)}, "broadcast"),
        ({"offset": [0, 0, 9], "axis": [[0, 0, 1]] * 40_000 + [[0, 0, 0]]}, "pose 40000, counted from 0, the axis is zero"),
        ({"offset": [0, 0, np.nan]}, "offset is not finite"),
        ({"offset": [0, 0, 9], "a": -1}, "not a positive"),
    ],
)
def test_bad_poses_are_named(table, arguments, message):
    with pytest.raises(gpubim.InputError, match=message):
        table.evaluate(**arguments)


def test_a_table_outlives_its_file_and_its_process(table):
    before = table.evaluate([1, 0, 1]).force
    Path(table).unlink()
    gpubim.release()
    gpubim.Table.load("examples/plate.table.json").evaluate([9, 0, 9])
    assert_array_equal(pickle.loads(pickle.dumps(table)).evaluate([1, 0, 1]).force, before)


def test_a_table_is_built_from_a_scene():
    built = gpubim.tabulate(
        {"bodies": [{"shape": "sphere", "radius": 2}, {"shape": "sphere", "radius": 2}]}, out="s.json", tol=1e-3
    )
    exact = gpubim.pair(separation=0.1, charges=(1, 2), method="exact")
    assert_allclose(built.evaluate([0, 0, 2.1], charges=(1, 2)).potential_matrix, exact.potential_matrix, atol=1e-3)
    assert gpubim.pair(table=built, separation=0.1).method == "table"


def test_a_damaged_file_is_refused():
    Path("cut.json").write_bytes(Path("examples/rod.table.json").read_bytes()[:2000])
    with pytest.raises(gpubim.InputError, match=r"cut\.json"):
        gpubim.Table.load("cut.json")
