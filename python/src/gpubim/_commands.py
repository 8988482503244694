"""One function for each command of the tool. An argument that is None keeps the tool's default."""

from numpy.typing import ArrayLike

from ._records import Record, Records
from ._request import Document, FilePath, Request
from ._results import ContactConstants, Solution, SweepResults
from ._tables import Table, read_table


def pair(
    *,
    separation: float,
    kappa: float | None = None,
    gamma: float | str | None = None,
    psi: float | None = None,
    charges: ArrayLike | None = None,
    tol: float | None = None,
    device: str | None = None,
    progress: bool | None = None,
    **options: object,
) -> Solution:
    """Solves a spheroid and a sphere. The spheroid is at the origin, with the semi-axis a = 1 along z.

    Args:
        separation: How far the sphere is from contact, along the line of centres.
        kappa: The spheroid's aspect ratio: a rod above 1, a plate below. By default 1.
        gamma: The sphere's radius, or by default "equal-area" for the sphere with the spheroid's area.
        psi: The angle from the spheroid's axis to the line of centres, in degrees. By default 0.
        charges: Those of the spheroid and the sphere. By default (1, 1).
        tol, device, progress, options: As for solve.
    """
    geometry = {"kappa": kappa, "gamma": gamma, "psi": psi, "separation": separation}
    request = Request.of("pair", None, progress, **geometry, charges=charges, tol=tol, device=device, **options)
    return Solution(request.run().result, request)


def solve(
    scene: Document,
    *,
    tol: float | None = None,
    device: str | None = None,
    progress: bool | None = None,
    **options: object,
) -> Solution:
    """Solves any conductors.

    Args:
        scene: A dict in the format of a scene file, which may hold NumPy arrays; or the path of a scene or a mesh.
        tol: The relative error allowed in the potential matrix; forces get 100 times this. By default 1e-8, or 1e-3 with edges.
        device: "auto", "cpu", "cuda", "opencl", or a name from devices().
        progress: Whether to show a line of progress. By default it shows on a terminal and in a notebook.
        options: Any other flag of the command, such as method="bim", threads=2, matrix=False or surface_charge=True.

    Raises:
        InputError: The scene or an option is wrong.
        DeviceError: The device is absent, or the problem does not fit in its memory.

    Warns:
        ToleranceWarning: The tolerance was not met.
    """
    request = Request.of("solve", scene, progress, tol=tol, device=device, **options)
    return Solution(request.run().result, request)


def delta(
    scene: Document | None = None,
    *,
    kappa: float | None = None,
    gamma: float | str | None = None,
    psi: float | None = None,
    tol: float | None = None,
    device: str | None = None,
    progress: bool | None = None,
    **options: object,
) -> ContactConstants:
    """Fits δ and the other constants of the lubrication law, which holds as two conductors come into contact.

    Args:
        scene: Two smooth conductors, or one above a ground plane. Their gap is ignored.
        kappa, gamma, psi: A spheroid and a sphere as for pair, instead of a scene.
        tol, device, progress, options: As for solve.
    """
    request = Request.of("delta", scene, progress, kappa=kappa, gamma=gamma, psi=psi, tol=tol, device=device, **options)
    return ContactConstants(request.run().result)


def sweep(
    campaign: Document,
    out: FilePath,
    *,
    tol: float | None = None,
    device: str | None = None,
    progress: bool | None = None,
    **options: object,
) -> SweepResults:
    """Solves every point of a campaign, on all cores or cards. After an interruption, the same call solves only the rest.

    Args:
        campaign: A dict in the format of a campaign file, or the path of one.
        out: The folder that keeps the points, results.csv and the plots.
        tol, device, progress, options: As for solve. For example, plots=False draws nothing.
    """
    return SweepResults(Request.of("sweep", campaign, progress, out=out, tol=tol, device=device, **options).run().result)


def collect(folder: FilePath, **options: object) -> SweepResults:
    """Gathers the results in the folder of a campaign, such as one that ran on a cluster. partial=True allows gaps."""
    return SweepResults(Request.of("collect", folder, None, **options).run().result)


def tabulate(
    scene: Document | None = None,
    *,
    out: FilePath,
    kappa: float | None = None,
    gamma: float | str | None = None,
    tol: float | None = None,
    device: str | None = None,
    progress: bool | None = None,
    **options: object,
) -> Table:
    """Builds a table, which takes from seconds to minutes. After an interruption, the same call resumes.

    Args:
        scene: Two spheroids, of which only the proportions matter.
        out: The file to write.
        kappa, gamma: A spheroid and a sphere as for pair, instead of a scene.
        tol: The table's relative error in the potential matrix. By default 1e-5, or 1e-3 for two spheroids.
        device, progress, options: As for solve.
    """
    built = Request.of("tabulate", scene, progress, out=out, kappa=kappa, gamma=gamma, tol=tol, device=device, **options).run()
    return Table(built.result, bytes(read_table(out).body), out)


def inspect(scene: Document, **options: object) -> Record:
    """Lists the bodies of a mesh or a scene, with all that was left out or repaired. It solves nothing."""
    return Record(Request.of("inspect", scene, None, **options).run().result)


def devices() -> Records:
    """Lists this machine's devices, each with its name, description, memory_bytes and problem (None if it is usable)."""
    return Records(map(Record, Request.of("devices", None, None).run().result["devices"]))
